"""The dbt-duckdb plugin. It makes a bare `dbt build` the whole job.

The project's hooks and materializations call it through the macro `ask_plugin`: to load the
sources, to plan each model, and to finish the build.
"""

import logging
import sys
from abc import abstractmethod
from pathlib import Path
from typing import Any

import duckdb
from dbt.adapters.duckdb.credentials import DuckDBCredentials
from dbt.adapters.duckdb.plugins import BasePlugin
from dbt.adapters.duckdb.utils import TargetConfig
from dbt_common.exceptions import DbtRuntimeError
from duckdb import DuckDBPyConnection
from pydantic import BaseModel

from fairspread.build import invocation, lock
from fairspread.build.database import (
    limit_memory,
    memory_gb,
    note_history,
    prepare_warehouse,
    warehouse_path,
)
from fairspread.build.inputs import has_inputs, read_inputs
from fairspread.build.publish.build import start_build
from fairspread.build.publish.failure import record_failure
from fairspread.build.publish.finish import finish_build
from fairspread.build.publish.outcome import BuildOutcome
from fairspread.build.replay import INPUTS
from fairspread.build.resume import Attempt, code_digests, leave_attempt, resume, take_attempt
from fairspread.build.reuse import Node, Plan, Stamps
from fairspread.core.disk import remove
from fairspread.core.errors import FairspreadError
from fairspread.core.folders import CAPITAL_CACHE, OutputFolder
from fairspread.dbt_models.support.step import Outputs

logger = logging.getLogger("fairspread")


class _Start(BaseModel):
    """What the macro `load_sources` says of the graph."""

    parents: list[str]
    ephemeral: dict[str, list[str]]
    keeps_history: list[str]


class BuildPlugin(BasePlugin):
    """Lives for one dbt command. A subclass supplies the two parts from higher layers."""

    @abstractmethod
    def write_demo(self, folder: Path) -> None: ...

    @abstractmethod
    def write_report(self, database: Path, page: Path) -> None: ...

    def initialize(self, plugin_config: dict[str, Any]) -> None:
        _show_progress()
        self._out = OutputFolder.from_environment()
        self._is_whole = invocation.is_whole_build()
        is_locked_by_caller = lock.is_held(self._out)  # by `fairspread build`, for longer
        invocation.when_command_ends(lambda: None if is_locked_by_caller else self._let_go())
        try:
            memory_gb()
            self._build = start_build(self._out)
            self._earlier = take_attempt(self._out)
            prepare_warehouse(self._out)
            if self._is_whole:
                invocation.forget_earlier_results()
                if invocation.is_full_refresh():
                    remove(warehouse_path(self._out).with_name(CAPITAL_CACHE))
                self._build.record.save(self._out.history)
        except FairspreadError as error:
            raise DbtRuntimeError(str(error)) from None
        except OSError as error:
            raise DbtRuntimeError(f"Cannot write to {self._out.root}: {error.strerror}.") from None

    def update_connection_config(self, creds: DuckDBCredentials, config: dict[str, Any]) -> None:
        # In profiles.yml the path would be read as a URL and a template, and lose `#`, `?` or `{`.
        creds.path = str(warehouse_path(self._out))

    def configure_connection(self, conn: DuckDBPyConnection) -> None:
        self._warehouse = conn
        limit_memory(conn)

    def store(self, target_config: TargetConfig) -> None:
        """Answer the macro `ask_plugin`."""
        exchange = target_config.config
        answer = {
            "load_sources": self._load_sources,
            "plan": self._plan,
            "finish_build": self._finish,
        }[exchange["question"]]
        exchange["answer"] = answer(exchange["facts"])

    def _load_sources(self, graph: str) -> str:
        """Return why the inputs were refused, or nothing."""
        start = _Start.model_validate_json(graph)
        is_read = any(each.startswith(f"source.fairspread.{INPUTS}.") for each in start.parents)
        project, may_reuse = invocation.running_project(), not invocation.is_full_refresh()
        try:
            note_history(self._out, start.keeps_history)
            with self._warehouse.cursor() as cursor:
                is_asked = self._is_whole or is_read or invocation.is_freshness_check()
                if is_asked or not has_inputs(cursor):
                    with self._build.stage("reading"):
                        read_inputs(Outputs(cursor, INPUTS), self.write_demo, may_reuse)
                    self._build.note_inputs(cursor)
            self._code = code_digests(project) if self._is_whole else {}
        except (FairspreadError, OSError, duckdb.Error) as error:
            record_failure(self._build, [str(error)])
            invocation.let_exposures_be_skipped()
            return self._build.failure_message()
        self._stamps = Stamps(self._warehouse, project, start.ephemeral, may_reuse)
        return ""

    def _plan(self, node: str) -> Plan:
        return self._stamps.plan(Node.model_validate_json(node))

    def _finish(self, results: str) -> str:
        """Return why the build failed, or nothing."""
        build, outcome = self._build, BuildOutcome.model_validate_json(results)
        if build.record.status == "failed":  # the first hook has said why
            return ""
        if reused := sum(plan.is_unchanged for plan in self._stamps.plans.values()):
            logger.info("Models reused, as nothing that they read changed: %s", reused)
        for mart in outcome.marts:
            if plan := self._stamps.plans.get(f"marts.{mart.name}"):
                mart.stamp, mart.is_reused = plan.stamp, plan.is_unchanged
        attempt = Attempt(inputs=build.what_was_read(), code=self._code, nodes=outcome.nodes)
        if self._is_whole and not outcome.covers_project:
            outcome = resume(outcome, self._earlier, attempt)
        with self._warehouse.cursor() as cursor:
            finish_build(cursor, build, outcome, self.write_report)
        if self._is_whole and build.failure_message():
            if any(not node.id.startswith("operation.") for node in outcome.failures):
                leave_attempt(self._out, attempt.model_copy(update={"nodes": outcome.nodes}))
            else:
                invocation.leave_no_results()
        return build.failure_message()

    def _let_go(self) -> None:
        if build := getattr(self, "_build", None):
            build.end()
        lock.release(self._out)


def _show_progress() -> None:
    if not logger.handlers:
        handler = logging.StreamHandler(sys.stderr)
        handler.setFormatter(logging.Formatter("%(asctime)s  %(message)s", "%H:%M:%S"))
        logger.addHandler(handler)
        logger.setLevel(logging.INFO)
        logger.propagate = False
