"""The marts as Parquet files. That of a reused mart is a hard link to the last build's."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from duckdb import DuckDBPyConnection

from fairspread.build.publish.formats import FORMAT_VERSION
from fairspread.build.publish.mart_copy import MartCopy
from fairspread.build.publish.receipts import Receipts
from fairspread.core.sqltext import literal


def write_file(warehouse: DuckDBPyConnection, copy: MartCopy, folder: Path) -> None:
    warehouse.execute(
        f"copy ({copy.query}) to {literal(_path(folder, copy))} "
        f"(format parquet, kv_metadata {{fairspread_format_version: '{FORMAT_VERSION}'}})"
    )


def write_or_link_files(
    warehouse: DuckDBPyConnection,
    copies: Sequence[MartCopy],
    folder: Path,
    published: Path,
    receipts: Receipts,
) -> None:
    for copy in copies:
        file, earlier = _path(folder, copy), _path(published, copy)
        if receipts.vouch_for(earlier, copy):
            with suppress(OSError):  # some file systems have no hard links
                file.hardlink_to(earlier)
        if not file.exists():
            write_file(warehouse, copy, folder)
        receipts.add(file, copy)


def _path(folder: Path, copy: MartCopy) -> Path:
    return folder / f"{copy.mart.name}.parquet"
