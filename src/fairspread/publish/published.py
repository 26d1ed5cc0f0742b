"""Open the published marts for reading."""

import duckdb

from fairspread.errors import FairspreadError
from fairspread.sqltext import literal
from fairspread.warehouse.folders import OutputFolder


def open_published(out: OutputFolder) -> duckdb.DuckDBPyConnection:
    """An in-memory database that sees the marts by name, with the file attached as `fairspread`."""
    if not out.database.is_file():
        raise FairspreadError(f"{out.database} does not exist. Run `fairspread build` first.")
    connection = duckdb.connect(config={"autoinstall_known_extensions": False})
    try:
        connection.execute(f"attach {literal(out.database)} as fairspread (read_only)")
        connection.execute("use fairspread.marts")
    except duckdb.Error as error:
        raise FairspreadError(f"Cannot read {out.database}: {error}") from None
    return connection
