"""An exhibit's rows, split by the settings of the switches and cut to size."""

import json
from dataclasses import dataclass
from itertools import groupby
from operator import itemgetter
from typing import Any

from fairspread.report.columns import ShownColumn, shown_column
from fairspread.report.marts import Marts, Row
from fairspread.report.outline import Exhibit
from fairspread.sqltext import identifier

# The rows that each switch admits.
_SHOWN = {
    "bank_id": "(bank_id = 'all' or bank_id in (select bank_id from shown_banks))",
    "sample": "sample in (select sample from shown_samples)",
    "choice": "true",
}
_MOST_ROWS = 20_000
_TABLE_CELL_BYTES = 25


@dataclass(frozen=True)
class View:
    """The rows for one bank, sample and choice, of the `total` that the mart has."""

    key: dict[str, str]
    rows: list[list[Any]]
    total: int


@dataclass(frozen=True)
class FilledExhibit:
    """The first view is the one that the page opens with."""

    spec: Exhibit
    columns: list[ShownColumn]
    views: list[View]
    is_complete: bool

    @property
    def choices(self) -> list[str]:
        return list(dict.fromkeys(view.key["choice"] for view in self.views if self.spec.choice))

    def cells(self, row: list[Any]) -> list[tuple[ShownColumn, str]]:
        is_plain = row[0] in self.spec.plain_rows
        return [
            (column, column.text(value, is_plain))
            for column, value in zip(self.columns, row, strict=True)
        ]

    @property
    def switches(self) -> list[str]:
        by_row = [column.name for column in self.columns if column.name == "weighting"]
        return [*self.views[0].key, *by_row]


def fill(marts: Marts, exhibit: Exhibit, most_bytes: int) -> FilledExhibit | None:
    """None if there is nothing to show. Views past `most_bytes` are left out whole."""
    types = marts.column_types(exhibit.query)
    keys = [name for name in _SHOWN if name in types]
    names = [name for name in types if name not in keys and not name.startswith("_")]
    rows = marts.rows(_ranked_query(exhibit, keys, names))
    # A column that is empty throughout is noise in a table, but a chart may name it.
    has_values = [name for name in names if any(row[name] not in (None, "") for row in rows)]
    drawn = {mark.value for chart in exhibit.charts for mark in chart.marks}
    if not has_values or (drawn and drawn.isdisjoint(has_values)):
        return None
    names = names if drawn else has_values

    views: list[View] = []
    size = 0
    is_complete = len(rows) < _MOST_ROWS
    for _, group in groupby(rows, key=itemgetter("_view")):
        view = _view(list(group), keys, names, exhibit.is_ranking)
        size += _size(view, exhibit)
        if views and size > most_bytes:
            is_complete = False
            break
        views.append(view)
    columns = [shown_column(exhibit, name, types[name]) for name in names]
    return FilledExhibit(exhibit, columns, views, is_complete)


def _ranked_query(exhibit: Exhibit, keys: list[str], names: list[str]) -> str:
    """Views in the order in which they are kept: the whole book first, then the largest banks."""
    narrowed = [f"({key} != 'all')::integer" for key in keys if key != "choice"]
    priority = [" + ".join(narrowed)] if narrowed else []
    if "bank_id" in keys:
        priority.append("coalesce(_bank_rank, 0)")
    bank_rank = "(select size_rank from shown_banks where shown_banks.bank_id = found.bank_id)"
    ties = ", ".join(map(identifier, keys + names))
    view = f"partition by {', '.join(keys)}" if keys else ""
    return f"""
        with numbered as (
            select
                *,
                {bank_rank if "bank_id" in keys else "null"} as _bank_rank,
                row_number() over (order by {exhibit.order}, {ties}) as _position
            from ({exhibit.query}) as found
            where {" and ".join(_SHOWN[key] for key in keys) or "true"}
        )
        select {ties}, min(_position) over ({view}) as _view, count(*) over ({view}) as _total
        from numbered
        qualify row_number() over ({view} order by {exhibit.keep or "_position"}, _position)
            <= {exhibit.most_rows}
        order by {", ".join([*priority, "_view", "_position"])}
        limit {_MOST_ROWS}
    """


def _view(rows: list[Row], keys: list[str], names: list[str], is_ranking: bool) -> View:
    return View(
        key={key: rows[0][key] for key in keys},
        rows=[[row[name] for name in names] for row in rows],
        total=len(rows) if is_ranking else rows[0]["_total"],
    )


def _size(view: View, exhibit: Exhibit) -> int:
    """About how many bytes the view adds to the page: a table's rows are there as HTML too."""
    size = len(json.dumps([view.key, view.rows], default=str))
    cells = len(view.rows) * len(view.rows[0])
    return size if exhibit.charts else 2 * size + cells * _TABLE_CELL_BYTES
