"""What dbt says of a build, as the `finish_build` macro passes it on."""

from pydantic import BaseModel


class NodeResult(BaseModel):
    id: str
    name: str
    file: str = ""
    description: str
    status: str
    message: str
    seconds: float


class Mart(BaseModel):
    name: str
    description: str
    columns: dict[str, str]
    grain: list[str] = []
    stamp: str = ""
    """What it was computed from. Only that of a reused mart is known to tell all."""
    is_reused: bool = False


class BuildOutcome(BaseModel):
    nodes: list[NodeResult]
    marts: list[Mart]
    expected_nodes: list[str]

    @property
    def failures(self) -> list[NodeResult]:
        return [node for node in self.nodes if node.status in ("error", "fail", "runtime error")]

    @property
    def covers_project(self) -> bool:
        """Whether every model and test was due, though a failure may have had some skipped."""
        return {node.id for node in self.nodes}.issuperset(self.expected_nodes)

    @property
    def is_whole(self) -> bool:
        """Whether every model and test ran: a selection would mix old results with new."""
        ran = {node.id for node in self.nodes if node.status != "skipped"}
        return ran.issuperset(self.expected_nodes)

    def built(self, model: str) -> bool:
        return any(node.name == model and node.status == "success" for node in self.nodes)
