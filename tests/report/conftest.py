import shutil

import duckdb
import pytest

from fairspread.report import write_report


@pytest.fixture(scope="session")
def edited_marts(demo_build, tmp_path_factory):
    """`edited_marts(edit)` is a copy of the demo's file, after SQL or a function changed it."""

    def edited(edit=""):
        database = tmp_path_factory.mktemp("report") / "it's a.duckdb"
        shutil.copy(demo_build / "fairspread.duckdb", database)
        with duckdb.connect(database, config={"threads": 1}) as connection:
            connection.execute("use marts")
            edit(connection) if callable(edit) else connection.execute(edit)
        return database

    return edited


@pytest.fixture(scope="session")
def edited_report(edited_marts):
    def report(edit):
        database = edited_marts(edit)
        write_report(database, database.with_name("report.html"))
        return database.with_name("report.html")

    return report
