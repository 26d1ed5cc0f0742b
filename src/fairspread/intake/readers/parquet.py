"""Parquet files, whose columns keep their types."""

from collections.abc import Iterator
from itertools import chain

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from fairspread.intake import limits
from fairspread.intake.grid import Grid, batch_of, tidy
from fairspread.intake.readers.request import ReadRequest

_CELLS_PER_BATCH = 1_000_000


def read_parquet(request: ReadRequest) -> Grid:
    """Read a Parquet file. A row's `line` is its number, from 1."""
    try:
        with request.path.open("rb") as source, pq.ParquetFile(source, pre_buffer=False) as file:
            groups = map(file.metadata.row_group, range(file.num_row_groups))
            unpacked = sum(group.total_byte_size for group in groups)
            request.refuse_if_unpacks_too_far(unpacked, limits.UNPACKED_BYTES)
            headers = [_header(name) for name in file.schema_arrow.names]
            if len(headers) > limits.COLUMNS:
                raise request.log.error(
                    f"it has more than the limit of {limits.COLUMNS:,} columns."
                )
            batches = (tidy(batch, headers, request.log) for batch in _batches(file))
            grid = request.spool(batches, headers, "parquet")
    except (pa.ArrowException, OSError, UnicodeError) as error:
        if getattr(error, "errno", None):
            raise
        raise request.log.error(
            f"the Parquet file is damaged or cut short ({str(error).strip()}). Export it again."
        ) from None
    grid.decimal = "."
    return grid


def _header(name: str) -> str:
    """Pandas stores an unnamed index under a name of its own."""
    return "" if name.startswith("__index_level_") else name.strip()


def _batches(file: pq.ParquetFile) -> Iterator[pa.Table]:
    size = max(1000, _CELLS_PER_BATCH // max(1, len(file.schema_arrow)))
    batches = chain([file.schema_arrow.empty_table()], file.iter_batches(size))
    done = 0
    for batch in batches:
        columns = [_plain(column) for column in batch.columns]
        yield batch_of(np.arange(done + 1, done + len(batch) + 1), None, columns)
        done += len(batch)
    if done != file.metadata.num_rows:
        raise pa.ArrowInvalid(f"it lists {file.metadata.num_rows} rows and holds {done}")


def _plain(column: pa.Array) -> pa.Array:
    """Bring a column to one of the few types that the rest of the intake knows."""
    types = pa.types
    if types.is_dictionary(column.type):
        column = column.cast(column.type.value_type)
    kind = column.type
    if types.is_timestamp(kind):
        # The day is the one on the clock where the time was recorded, whatever this machine's zone.
        return (pc.local_timestamp(column) if kind.tz else column).cast(pa.date32(), safe=False)
    if types.is_float32(kind) or types.is_float16(kind) or types.is_decimal(kind):
        # Through text, so that a single-precision 0.004 does not become 0.004000000189.
        text = column.cast(pa.string())
        return text if types.is_decimal(kind) and kind.scale == 0 else text.cast(pa.float64())
    if types.is_integer(kind) or types.is_float64(kind) or types.is_boolean(kind):
        return column
    if types.is_date(kind):
        return column.cast(pa.date32(), safe=False)
    try:
        return column.cast(pa.string())
    except pa.ArrowException:
        cells = column.to_pylist()
        return pa.array([None if cell is None else str(cell) for cell in cells], pa.string())
