"""The page's switches, and what they leave out."""

from dataclasses import dataclass

from fairspread.report.marts import Marts
from fairspread.report.outline import shared_columns

_LIMITED = (
    ("shown_banks", "dim_bank", "the {shown} largest of {total:,} banks; totals cover them all"),
    ("shown_samples", "samples", "{shown} of {total:,} samples"),
    ("shown_countries", "fct_stressed_capital", "the {shown} largest of {total:,} countries"),
)


@dataclass(frozen=True)
class Switch:
    """`options` maps each value to its words. The page opens with the first."""

    name: str
    label: str
    options: dict[str, str]


def switches(marts: Marts) -> list[Switch]:
    """Only those that offer a choice."""
    banks = marts.rows("select bank_id from shown_banks order by sort_order")
    samples = marts.rows("select sample from shown_samples order by sort_order")
    offered = [
        _switch("bank_id", ["all", *(row["bank_id"] for row in banks)] if len(banks) > 1 else []),
        _switch("weighting", ["both", "exposure", "exposure_maturity"] if samples else []),
        _switch("sample", [row["sample"] for row in samples]),
    ]
    return [switch for switch in offered if len(switch.options) > 1]


def limits(marts: Marts) -> list[str]:
    """What the page holds, where that is less than the marts do."""
    notes = []
    for shown, whole, note in _LIMITED:
        counts = marts.row(
            f"select (select count(*) from {shown}) as shown, count(*) as total from {whole}"
        )
        if counts["shown"] < counts["total"]:
            notes.append(note.format(**counts))
    return notes


def _switch(name: str, values: list[str]) -> Switch:
    column = shared_columns()[name]
    options = {value: column.words.get(value, value) for value in values}
    return Switch(name, column.label or name, options)
