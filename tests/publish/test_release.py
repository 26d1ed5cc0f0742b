"""The last good output stays whole, whatever happens to the build that would replace it."""

import shutil
import signal
import subprocess
import sys
from itertools import count

import duckdb
import pytest

from fairspread.build.publish.build import start_build
from fairspread.build.publish.history import read_history
from fairspread.core.errors import FairspreadError
from fairspread.core.folders import OutputFolder
from tests.publish import tiny

RECORDS = {"build.lock", "receipts.txt"}
KEPT = RECORDS | {"warehouse.duckdb.largest"}
HOLDER = """
import duckdb, sys
connection = duckdb.connect(sys.argv[1], read_only=sys.argv[2] == "read")
if sys.argv[2] == "write":
    connection.execute("update marts.fct_figures set n = 1")
print("open", flush=True)
input()
print(connection.sql("from marts.fct_figures").fetchall(), flush=True)
input()
"""


@pytest.mark.parametrize("mode", ["read", "write"])
def test_a_client_that_holds_the_file_blocks_nothing_and_keeps_its_data(out, mode):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", HOLDER, out.database, mode], **pipes) as client:
        assert client.stdout.readline() == "open\n"
        old_parquet = out.parquet.resolve()
        tiny.build(out, 2)
        print(file=client.stdin, flush=True)
        assert client.stdout.readline() == "[(1,)]\n"
        client.kill()
    assert tiny.editions(out) == ({2}, {2})
    assert (old_parquet / "fct_figures.parquet").exists()
    assert len(read_history(out)) == 2


def test_kill_before_any_change_to_the_folder(out):
    seen = set()
    for changes in count(1):
        copy = OutputFolder(out.root.with_name(f"copy {changes}"))
        shutil.copytree(out.root, copy.root, symlinks=True)
        status = tiny.in_process(tiny.build_until_killed, copy, 2, changes)
        if status == 0:
            break
        assert status == -signal.SIGKILL
        (database,), (parquet,) = tiny.editions(copy)
        seen.add((database, parquet))

        following = start_build(copy)
        published = [each for each in following.earlier if each.status == "published"]
        assert tiny.editions(copy) == ({len(published)}, {len(published)})
        tiny.build(copy, 3)
        assert tiny.editions(copy) == ({3}, {3})
        assert len(list((copy.root / ".parquet").iterdir())) == 2
        assert {path.name for path in copy.work.iterdir()} == KEPT
    assert seen == {(1, 1), (2, 1), (2, 2)}


@pytest.mark.parametrize(("size", "left"), [(2_000, RECORDS), (13_000, RECORDS), (300_000, KEPT)])
def test_a_full_disk_while_publishing(out, size, left):
    assert tiny.in_process(tiny.build_with_room_for, out, 2, size) == 1
    assert tiny.editions(out) == ({1}, {1})
    assert "Make room" in (out.last_failure / "reasons.txt").read_text()
    assert {path.name for path in out.work.iterdir()} == left
    tiny.build(out, 3)
    assert tiny.editions(out) == ({3}, {3})
    assert not out.last_failure.exists()
    assert [each.status for each in read_history(out)] == ["published", "failed", "published"]


def test_a_copied_folder_with_real_parquet_folder_builds(out):
    copy = OutputFolder(shutil.copytree(out.root, out.root.with_name("copy")))
    assert not copy.parquet.is_symlink()
    tiny.build(copy, 2)
    assert tiny.editions(copy) == ({2}, {2})
    assert tiny.editions(out) == ({1}, {1})


def test_the_users_own_parquet_folder_is_not_replaced(tmp_path):
    out = OutputFolder(tmp_path)
    out.parquet.mkdir()
    (out.parquet / "mine.parquet").touch()
    with pytest.raises(FairspreadError, match="which it did not write"):
        start_build(out)


def test_a_damaged_published_file_is_replaced(out):
    out.database.write_text("not a database")
    tiny.build(out, 2)
    assert tiny.editions(out) == ({2}, {2})


def test_a_partial_build_publishes_nothing(out):
    assert tiny.build(out, 2, [tiny.node("fct_figures", "skipped")]).failure_message() == ""
    assert tiny.editions(out) == ({1}, {1})


def test_a_failure_keeps_the_checks_made_so_far_with_inert_text(out):
    nodes = [
        tiny.node("fct_rejected_rows"),
        tiny.node("fit_factors", "error", "too few periods"),
    ]
    sql = """
        create table inputs.expectation_results as select 'unique' as check_name,
            'loans' as table_name, 'error' as status, 2 as failing_count, '@twice' as message;
        create table marts.fct_rejected_rows as select '=1+1' as value, -5 as amount;
    """
    failed = tiny.build(out, 2, nodes, sql)
    assert failed.record.reasons == ["too few periods", "@twice"]
    assert (out.last_failure / "fct_rejected_rows.csv").read_text() == "value,amount\n'=1+1,-5\n"
    assert "unique,loans,error,2,'@twice" in (out.last_failure / "rpt_data_quality.csv").read_text()
    assert tiny.editions(out) == ({1}, {1})


def test_the_file_has_the_storage_version_that_old_clients_read(out):
    with duckdb.connect(out.database, read_only=True) as connection:
        query = "select tags['storage_version'] from duckdb_databases() where path is not null"
        assert connection.sql(query).fetchall() == [("v1.0.0+",)]
