"""Tables for the terminal."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from tabulate import tabulate


def format_table(columns: Sequence[str], rows: Sequence[Sequence[Any]]) -> str:
    """Numbers are aligned right. Text is never parsed, so `007` stays `007`."""
    alignment = [
        "right" if any(isinstance(row[i], int | float | Decimal) for row in rows) else "left"
        for i in range(len(columns))
    ]
    cells = [[_cell(value) for value in row] for row in rows]
    return tabulate(cells, columns, disable_numparse=True, colalign=alignment if rows else None)


def _cell(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:,.0f}" if abs(value) >= 1e5 else f"{value:.6g}"
    return "" if value is None else str(value)
