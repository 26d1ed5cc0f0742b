"""Copy the marts out of the private warehouse, then swap them in whole."""

import shutil
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path

import duckdb
from duckdb import DuckDBPyConnection

from fairspread.build.database import remove_database, warehouse_path
from fairspread.build.publish import parquet
from fairspread.build.publish.build import Build
from fairspread.build.publish.formats import FORMAT_VERSION
from fairspread.build.publish.history_marts import HISTORY_MARTS
from fairspread.build.publish.mart_copy import MartCopy
from fairspread.build.publish.outcome import Mart
from fairspread.build.publish.quote_inputs import store_quote_inputs
from fairspread.build.publish.receipts import Receipts
from fairspread.build.publish.swap import staging_area, swap_in
from fairspread.core.disk import remove
from fairspread.core.folders import OutputFolder
from fairspread.core.sqltext import identifier, literal

ReportWriter = Callable[[Path, Path], None]
"""Writes the report of a published database to a page."""

# Most of the published file, and unchanged on most nights. Copying a file is the quick way to it.
_LARGEST = "fct_capital_contributions"


def publish(
    warehouse: DuckDBPyConnection, build: Build, marts: list[Mart], write_report: ReportWriter
) -> None:
    staged = staging_area(build.out)
    remove(staged.root)
    staged.parquet.mkdir(parents=True)
    build.record.status = "published"
    try:
        _write_marts(warehouse, build, marts, staged)
        with build.stage("report"):
            write_report(staged.database, staged.report)
        build.record.save(staged.history)
        swap_in(build.out)
    finally:
        remove(staged.root)


def _write_marts(
    warehouse: DuckDBPyConnection, build: Build, marts: list[Mart], staged: OutputFolder
) -> None:
    draft = warehouse_path(build.out).with_suffix(".duckdb.release")
    remove_database(draft)
    receipts = Receipts(build.out)
    try:
        with build.stage("publish"):
            copies = [MartCopy.of(warehouse, m, f"marts.{identifier(m.name)}") for m in marts]
            for copy in copies:
                if copy.mart.name == _LARGEST:
                    _start_with(warehouse, copy, draft, receipts)
            # Side by side, since the other tables are too small to keep DuckDB's threads busy.
            with warehouse.cursor() as cursor, ThreadPoolExecutor(1) as beside:
                places = (staged.parquet, build.out.parquet, receipts)
                files = beside.submit(parquet.write_or_link_files, cursor, copies, *places)
                _add_other_tables(warehouse, copies, draft)
                files.result()
        with _attached_as_release(warehouse, draft):
            for history in HISTORY_MARTS:
                warehouse.register("history_rows", history.table([*build.earlier, build.record]))
                copy = MartCopy.of(warehouse, history.mart, "history_rows")
                warehouse.execute(copy.as_table("release.marts"))
                parquet.write_file(warehouse, copy, staged.parquet)
        shutil.move(draft, staged.database)
        receipts.save()
    finally:
        remove_database(draft)


def _start_with(
    warehouse: DuckDBPyConnection, copy: MartCopy, draft: Path, receipts: Receipts
) -> None:
    """Make the draft from a database with this mart alone, which is kept for the next build."""
    kept = draft.with_suffix(".largest")
    if not receipts.vouch_for(kept, copy):
        remove_database(kept)
        with _attached_as_release(warehouse, kept):
            warehouse.execute(copy.as_table("release.marts"))
    receipts.add(kept, copy)
    shutil.copyfile(kept, draft)


def _add_other_tables(warehouse: DuckDBPyConnection, copies: list[MartCopy], draft: Path) -> None:
    with _attached_as_release(warehouse, draft):
        warehouse.execute(f"""
            create schema release.meta;
            create table release.meta.format as select {FORMAT_VERSION} as version;
        """)
        for copy in copies:
            if copy.mart.name != _LARGEST:
                warehouse.execute(copy.as_table("release.marts"))
        store_quote_inputs(warehouse, "release")


@contextmanager
def _attached_as_release(warehouse: DuckDBPyConnection, path: Path) -> Iterator[None]:
    # DuckDB 2's own format does not open in the 1.x clients that BI drivers embed.
    options = "storage_version 'v1.0.0', recovery_mode no_wal_writes"
    try:
        warehouse.execute(f"attach {literal(path)} as release ({options})")
        warehouse.execute("create schema if not exists release.marts")
        yield
        warehouse.execute("checkpoint release")
    except BaseException:
        with suppress(duckdb.Error):  # it would hide the cause
            warehouse.execute("detach release")
        remove_database(path)
        raise
    warehouse.execute("detach release")
