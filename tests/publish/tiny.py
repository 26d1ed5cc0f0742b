"""The publisher on a warehouse of two small marts, in a process that can be killed or starved."""

import multiprocessing
import os
import resource
import signal
import sys
from itertools import count
from unittest.mock import patch

import duckdb
import pyarrow.parquet as pq

from fairspread.build.publish.build import start_build
from fairspread.build.publish.finish import finish_build
from fairspread.build.publish.outcome import BuildOutcome, Mart, NodeResult
from fairspread.build.publish.published import open_published

MARTS = ("fct_figures", "rpt_data_quality")
_CHANGES = ("os.mkdir", "os.remove", "os.rename", "os.rmdir", "os.symlink")
_processes = multiprocessing.get_context("forkserver")
_processes.set_forkserver_preload(["fairspread.build.publish.finish", "pyarrow.parquet", "pandas"])


def node(name, status="success", message=""):
    return NodeResult(
        id=f"model.{name}", name=name, description="", status=status, message=message, seconds=1
    )


def build(out, edition, nodes=(), sql="", **reuse):
    """Finish a build in which every mart holds the number `edition`."""
    running = start_build(out)
    running.record.save(out.history)
    nodes = [node("rpt_headlines"), *nodes]
    outcome = BuildOutcome(
        nodes=nodes,
        marts=[
            Mart(name=name, description="A mart.", columns={"n": "It's n."}, **reuse)
            for name in MARTS
        ],
        expected_nodes=[each.id for each in nodes],
    )
    with (
        duckdb.connect() as warehouse,
        patch("fairspread.build.publish.release.store_quote_inputs"),
        patch("fairspread.build.publish.release._LARGEST", "fct_figures"),
    ):
        warehouse.execute(f"""
            create schema marts; create schema inputs; create schema intermediate;
            create table marts.fct_figures as select {edition} as n;
            create table marts.rpt_data_quality as select {edition} as n;
            create table marts.rpt_headlines as select 'Pricing' as subject, 'edition' as metric,
                'Edition' as label, {edition} as value, 'count' as unit, 1 as sort_order;
            create table inputs.setting_values as
                select 'seed' as name, '7' as value, 'default' as source;
            create table inputs.files as select 'loans.csv' as file,
                'loans' as table_name, 'hash {edition}' as sha256, 10 as bytes, 1 as rows;
            create table inputs.suite_files (file varchar);
            {sql}
        """)
        running.note_inputs(warehouse)
        finish_build(warehouse, running, outcome, lambda _, page: page.write_text("report"))
    return running


def editions(out):
    """The editions that a reader finds in the DuckDB file, and in the Parquet files."""
    with open_published(out) as marts:
        in_database = {marts.sql(f"from {name}").fetchall()[0][0] for name in MARTS}
    tables = [pq.ParquetFile(out.parquet / f"{name}.parquet").read() for name in MARTS]
    return in_database, {table["n"][0].as_py() for table in tables}


def in_process(function, *arguments):
    """Return the exit status. The folder's lock goes with the process."""
    process = _processes.Process(target=function, args=arguments)
    process.start()
    process.join()
    return process.exitcode


def build_until_killed(out, edition, changes):
    """Die by SIGKILL just before the folder's change number `changes`."""
    made = count(1)

    def watch(event, arguments):
        is_ours = event in _CHANGES and any(str(out.root) in str(each) for each in arguments)
        if is_ours and next(made) == changes:
            os.kill(os.getpid(), signal.SIGKILL)

    sys.addaudithook(watch)
    build(out, edition)


def build_with_room_for(out, edition, size):
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))
    sys.exit(build(out, edition).record.status == "failed")
