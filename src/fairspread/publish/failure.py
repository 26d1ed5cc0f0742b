"""Keep a failed build's reasons where the user can read them."""

import re
import shutil

from duckdb import DuckDBPyConnection

from fairspread.publish.outcome import BuildOutcome, NodeResult
from fairspread.sqltext import literal
from fairspread.warehouse.folders import OutputFolder

REASONS_FILE = "reasons.txt"
_GATE = "no_check_failed"
_DBT_PREAMBLE = re.compile(r"\A.*Error in model .*\n\s*Invalid Input Error: ")


def record_failure(warehouse: DuckDBPyConnection, out: OutputFolder, outcome: BuildOutcome) -> None:
    shutil.rmtree(out.last_failure, ignore_errors=True)
    out.last_failure.mkdir()
    reasons = [_explain(node) for node in outcome.failures if node.name != _GATE]
    if outcome.built("fct_rejected_rows"):
        _export(warehouse, out, "marts.fct_rejected_rows", "fct_rejected_rows")
    checks = _latest_checks(outcome)
    if checks:
        _export(warehouse, out, checks, "rpt_data_quality")
        failed = warehouse.sql(f"select message from {checks} where status = 'error' order by all")
        reasons += [message for (message,) in failed.fetchall()]
    (out.last_failure / REASONS_FILE).write_text("\n".join(reasons) + "\n", encoding="utf-8")


def _latest_checks(outcome: BuildOutcome) -> str | None:
    """The input checks stand in for the mart when a step before it was refused."""
    if outcome.built("rpt_data_quality"):
        return "marts.rpt_data_quality"
    return "intermediate.int_input_checks" if outcome.built("int_input_checks") else None


def _explain(node: NodeResult) -> str:
    if node.status == "fail":
        return f"Test {node.name} failed. {node.description} {node.message}"
    return _DBT_PREAMBLE.sub("", node.message)


def _export(warehouse: DuckDBPyConnection, out: OutputFolder, table: str, name: str) -> None:
    warehouse.execute(f"copy {table} to {literal(out.last_failure / f'{name}.csv')}")
