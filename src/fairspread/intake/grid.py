"""A file's cells below its header, tidied and parked on disk where DuckDB can scan them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fairspread.intake import limits
from fairspread.intake.log import FileLog

_INVISIBLE = "[\\x00\u200b\u2060\ufeff]"


@dataclass
class Grid:
    """The columns are `line`, `flaw` (why the row is misshapen) and `c0`, `c1`, ... by header.

    decimal: the decimal mark that the format implies where the numbers do not show one.
    number_cells: the columns whose numbers were stored as numbers, and so have a decimal point.
    padded_numbers: those of them that the workbook may show with leading zeros.
    """

    path: Path
    headers: list[str]
    schema: pa.Schema
    rows: int
    format: str
    read_as: list[str] = field(default_factory=list)
    decimal: str | None = None
    number_cells: set[str] = field(default_factory=set)
    padded_numbers: set[str] = field(default_factory=set)

    def __arrow_c_stream__(self, requested_schema: Any = None) -> Any:
        """Start a fresh scan, so that each query holds only a few batches in memory."""
        return pa.ipc.open_stream(pa.OSFile(str(self.path))).__arrow_c_stream__(requested_schema)

    def read_all(self) -> pa.Table:
        return pa.table(self)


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
    if len(content) and (content.max() > 127 or content.min() == 0):
        text = pc.utf8_normalize(pc.replace_substring_regex(text, _INVISIBLE, ""), "NFC")
    if len(content) and (content.max() > 127 or content.min() <= ord(" ")):
        text = pc.utf8_trim_whitespace(text)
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


def spool(batches: Iterable[pa.Table], path: Path, headers: list[str], file_format: str) -> Grid:
    """Write batches, of which there is at least one, to `path` and count their rows."""
    remaining = iter(batches)
    first = next(remaining)
    rows = len(first)
    with pa.OSFile(str(path), "wb") as sink, pa.ipc.new_stream(sink, first.schema) as writer:
        writer.write_table(first)
        for batch in remaining:
            writer.write_table(batch)
            rows += len(batch)
    return Grid(path, headers, first.schema, rows, file_format)
