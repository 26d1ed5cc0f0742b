"""The dbt-duckdb plugin named in profiles.yml. It makes a bare `dbt build` the whole job."""

import logging
import sys
from typing import Any

from dbt.adapters.duckdb.credentials import DuckDBCredentials
from dbt.adapters.duckdb.plugins import BasePlugin
from dbt.flags import get_flags
from dbt_common.exceptions import DbtRuntimeError
from duckdb import DuckDBPyConnection

from fairspread.errors import FairspreadError
from fairspread.publish.build import start_build
from fairspread.publish.finish import finish_build
from fairspread.publish.outcome import BuildOutcome
from fairspread.warehouse.database import (
    discard_if_damaged,
    discard_warehouse,
    limit_memory,
    memory_gb,
    warehouse_path,
)
from fairspread.warehouse.folders import OutputFolder

_SELECTING_FLAGS = (
    "SELECT",
    "EXCLUDE",
    "SELECTOR",
    "RESOURCE_TYPES",
    "EXCLUDE_RESOURCE_TYPES",
    "EMPTY",
    "SAMPLE",
)


class Plugin(BasePlugin):
    def initialize(self, plugin_config: dict[str, Any]) -> None:
        _show_progress()
        self._out = OutputFolder.from_environment()
        try:
            memory_gb()
            build = start_build(self._out)
            if _builds_everything():
                # Nothing in the warehouse outlives such a build, so no damage can either.
                discard_warehouse(self._out)
                build.record.save(self._out.history)
            else:
                discard_if_damaged(self._out)
        except FairspreadError as error:
            raise DbtRuntimeError(str(error)) from None
        except OSError as error:
            raise DbtRuntimeError(f"Cannot write to {self._out.root}: {error.strerror}.") from None

    def update_connection_config(self, creds: DuckDBCredentials, config: dict[str, Any]) -> None:
        # In profiles.yml the path would be read as a URL and a template, and lose `#`, `?` or `{`.
        creds.path = str(warehouse_path(self._out))

    def configure_connection(self, conn: DuckDBPyConnection) -> None:
        def finish(outcome: str) -> str:
            """Return why the build failed, or nothing."""
            build = start_build(self._out)
            with conn.cursor() as cursor:
                finish_build(cursor, build, BuildOutcome.model_validate_json(outcome))
            return build.failure_message()

        limit_memory(conn)
        conn.create_function("fairspread_finish_build", finish, side_effects=True)


def _builds_everything() -> bool:
    flags = get_flags()
    is_selective = any(getattr(flags, name, None) for name in _SELECTING_FLAGS)
    # `dbt retry` takes on the flags of the build that it resumes.
    return getattr(flags, "WHICH", "") == "build" and not is_selective and "retry" not in sys.argv


def _show_progress() -> None:
    logger = logging.getLogger("fairspread")
    if not logger.handlers:
        handler = logging.StreamHandler(sys.stderr)
        handler.setFormatter(logging.Formatter("%(asctime)s  %(message)s", "%H:%M:%S"))
        logger.addHandler(handler)
        logger.setLevel(logging.INFO)
        logger.propagate = False
