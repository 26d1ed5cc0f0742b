"""What every answer has."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Answer:
    """Plain text. `charts` names exhibits of `charts.yml`: the first that has rows is drawn."""

    question: str
    verdict: str
    details: list[str]
    charts: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    needs_attention: bool = False
