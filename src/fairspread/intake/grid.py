"""A file's cells below its header, tidied and parked on disk where DuckDB can scan them."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fairspread.intake import limits
from fairspread.intake.log import FileLog
from fairspread.intake.names import ERROR_VALUES, MISSING_MARKERS

_INVISIBLE = "[\\x00\\x1a\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]|\\x1b\\[[0-9;]*m"
# They look like a plain space or hyphen, and would make two firms of one.
_LOOKALIKES = {"[\u00a0\u2000-\u200a\u202f\u205f\u3000]": " ", "[\u2010\u2011]": "-"}
CUT_SHORT = "it may be cut short"
"""How the flaw of a line with too few fields ends."""
ROW_GROUP = 122_880
_BATCH_BYTES = 50_000_000
_ODD_CELLS = sorted(MISSING_MARKERS | {value.lower() for value in ERROR_VALUES})
_STARTS_ODD_CELL = np.isin(
    np.arange(256), [form.encode()[0] for cell in _ODD_CELLS for form in (cell, cell.upper())]
)


@dataclass
class CellGrid:
    """The columns are `line`, `flaw` (why the row is misshapen) and `c0`, `c1`, ... by header.

    decimal: the decimal mark that the format implies where the numbers do not show one.
    number_cells: the columns whose numbers were stored as numbers, and so have a decimal point.
    title_unit: the unit of rates that the lines above the header mention.
    filled: the columns that hold anything.
    irregular: the columns that may hold missing markers or error values. The rest need no tests.
    """

    path: Path
    headers: list[str]
    schema: pa.Schema
    rows: int
    format: str
    filled: set[str] = field(default_factory=set)
    irregular: set[str] = field(default_factory=set)
    read_as: list[str] = field(default_factory=list)
    decimal: str | None = None
    title_unit: str | None = None
    number_cells: set[str] = field(default_factory=set)

    def __arrow_c_stream__(self, requested_schema: Any = None) -> Any:
        """Start a fresh scan, so that each query holds only a few batches in memory."""
        return pa.ipc.open_stream(pa.OSFile(str(self.path))).__arrow_c_stream__(requested_schema)

    def read_all(self) -> pa.Table:
        return pa.table(self)

    def rewritten(self, names: Collection[str], change: Callable[[Any], Any]) -> "CellGrid":
        """Return a grid with `change` applied to those of these columns that are text."""

        def changed(batch: pa.Table) -> pa.Table:
            columns = [
                change(column) if name in names and pa.types.is_string(column.type) else column
                for name, column in zip(batch.column_names, batch.columns, strict=True)
            ]
            return pa.table(columns, schema=self.schema)

        stored = (pa.table(batch) for batch in pa.RecordBatchReader.from_stream(self))
        batches = map(changed, chain([self.schema.empty_table()], stored))
        new = spool(batches, self.path.with_suffix(".rewritten"), self.headers, self.format)
        return replace(self, path=new.path, filled=new.filled, irregular=new.irregular)


def batch_of(lines: Any, flaws: Any, columns: Sequence[Any]) -> pa.Table:
    """Assemble rows in a grid's layout. `flaws` may be None."""
    flaws = pa.nulls(len(lines), pa.string()) if flaws is None else flaws
    names = ["line", "flaw", *(f"c{index}" for index in range(len(columns)))]
    return pa.table([np.asarray(lines, np.int64), flaws, *columns], names=names)


def batch_of_rows(
    lines: Sequence[int], flaws: Sequence[str | None] | None, rows: Sequence[Any], width: int
) -> pa.Table:
    """Assemble rows of `width` text cells each in a grid's layout."""
    columns = zip(*rows, strict=True) if rows else [()] * width
    flaws = pa.array(flaws or [None] * len(lines), pa.string())
    return batch_of(lines, flaws, [pa.array(column, pa.string()) for column in columns])


def tidy(batch: pa.Table, headers: Sequence[str], log: FileLog) -> pa.Table:
    """Trim and normalise text, make empty cells null and drop the rows that hold nothing."""
    columns = batch.columns[2:]
    for index, column in enumerate(columns):
        if pa.types.is_string(column.type):
            _refuse_long_fields(column, batch["line"], headers[index], log)
            columns[index] = _tidy_text(column.combine_chunks())
    batch = pa.table([*batch.columns[:2], *columns], names=batch.column_names)
    if any(column.null_count == 0 for column in columns):
        return batch
    is_filled = batch["flaw"].is_valid()
    for column in columns:
        is_filled = pc.or_(is_filled, column.is_valid())
    return batch.filter(is_filled)


def _tidy_text(text: pa.Array) -> pa.Array:
    content = np.frombuffer(text.buffers()[2] or b"", np.uint8)
    if len(content) and (content.max() > 127 or content.min() < ord(" ")):
        text = pc.utf8_normalize(pc.replace_substring_regex(text, _INVISIBLE, ""), "NFC")
        for lookalikes, plain in _LOOKALIKES.items():
            text = pc.replace_substring_regex(text, lookalikes, plain)
    if len(content) and (content.max() > 127 or content.min() <= ord(" ")):
        text = pc.utf8_trim_whitespace(text)
    if (content == ord("=")).any():  # Exports write ="007" to keep Excel from dropping zeros.
        text = pc.replace_substring_regex(text, '^="(.*)"$', r"\1")
    is_empty = pc.equal(pc.binary_length(text), 0)
    return pc.if_else(is_empty, None, text) if pc.any(is_empty).as_py() else text


def _refuse_long_fields(text: Any, lines: Any, header: str, log: FileLog) -> None:
    if (pc.max(pc.binary_length(text)).as_py() or 0) <= limits.FIELD_CHARACTERS:
        return
    too_long = lines.filter(pc.greater(pc.utf8_length(text), limits.FIELD_CHARACTERS))
    if len(too_long):
        raise log.error(
            f"a field is longer than the limit of {limits.FIELD_CHARACTERS:,} characters. "
            "Shorten it, or close the quote that it opens.",
            too_long[0].as_py(),
            header,
        )


def spool(
    batches: Iterable[pa.Table], path: Path, headers: list[str], file_format: str
) -> CellGrid:
    """Write batches, of which there is at least one, to `path` and count their rows."""
    remaining = iter(batches)
    first = next(remaining)
    grid = CellGrid(path, headers, first.schema, 0, file_format)
    with pa.OSFile(str(path), "wb") as sink, pa.ipc.new_stream(sink, first.schema) as writer:
        for batch in _as_row_groups(chain([first], remaining)):
            writer.write_table(batch)
            grid.rows += len(batch)
            names = batch.column_names[2:]
            grid.filled.update(name for name in names if batch[name].null_count < len(batch))
            for name in set(names) - grid.irregular:
                if any(map(_is_irregular, batch[name].chunks)):
                    grid.irregular.add(name)
    return grid


def _as_row_groups(batches: Iterable[pa.Table]) -> Iterator[pa.Table]:
    """Cut batches to the size of DuckDB's row groups, which it then stores without merging."""
    waiting: list[pa.Table] = []
    for batch in batches:
        rows = pa.concat_tables([*waiting, batch])
        while len(rows) >= ROW_GROUP or rows.nbytes > _BATCH_BYTES:
            yield rows.slice(0, ROW_GROUP).combine_chunks()
            rows = rows.slice(min(len(rows), ROW_GROUP))
        waiting = [rows]
    yield from (rows.combine_chunks() for rows in waiting)


def _is_irregular(column: pa.Array) -> bool:
    """Look for markers, error values and rounded ids, sparing the cells that start otherwise."""
    if not pa.types.is_string(column.type) or column.null_count == len(column):
        return False
    _, offsets, content = column.buffers()
    starts = np.frombuffer(offsets, np.int32)[column.offset : column.offset + len(column)]
    characters = np.frombuffer(content, np.uint8)
    if not len(characters) or (characters == ord("+")).any():
        return True
    suspects = column.filter(_STARTS_ODD_CELL[characters.take(starts, mode="clip")])
    return bool(pc.any(pc.is_in(pc.utf8_lower(suspects), pa.array(_ODD_CELLS))).as_py())
