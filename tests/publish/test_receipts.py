"""A reused mart is not written again, unless its file may hold anything else.

Each second build puts other numbers in the warehouse, so that a file that was kept shows itself.
"""

import duckdb
import pytest

from fairspread.core.folders import OutputFolder
from tests.publish import tiny

ANEW = ({2}, {2})


@pytest.fixture
def out(tmp_path):
    folder = OutputFolder(tmp_path)
    tiny.build(folder, 1, stamp="a")
    return folder


def test_the_parquet_files_and_the_largest_table_are_kept_night_after_night(out):
    for edition in (2, 3, 4):
        tiny.build(out, edition, stamp="a", is_reused=True)
        assert tiny.editions(out) == ({1, edition}, {1})


def test_a_mart_that_was_computed_again_is_written(out):
    tiny.build(out, 2, stamp="a")
    assert tiny.editions(out) == ANEW


def test_a_mart_reused_from_a_build_that_did_not_publish_is_written(out):
    tiny.build(out, 2, stamp="b", is_reused=True)
    assert tiny.editions(out) == ANEW


def test_files_that_were_changed_or_deleted_are_written(out):
    duckdb.sql("select 9 as n").write_parquet(str(out.parquet / "fct_figures.parquet"))
    (out.parquet / "rpt_data_quality.parquet").unlink()
    (out.work / "warehouse.duckdb.largest").write_bytes(b"cut short")
    tiny.build(out, 2, stamp="a", is_reused=True)
    assert tiny.editions(out) == ANEW


def test_what_a_user_wrote_to_the_published_file_is_not_kept(out):
    with duckdb.connect(out.database) as published:
        published.execute("update marts.fct_figures set n = 9")
    tiny.build(out, 1, stamp="a", is_reused=True)
    assert tiny.editions(out) == ({1}, {1})


def test_damaged_receipts_vouch_for_nothing(out):
    (out.work / "receipts.txt").write_bytes(b"\xff\x00")
    tiny.build(out, 2, stamp="a", is_reused=True)
    assert tiny.editions(out) == ANEW
