"""The dbt-duckdb plugin named in profiles.yml. It makes a bare `dbt build` the whole job."""

import logging
import sys
from typing import Any

from dbt.adapters.duckdb.plugins import BasePlugin
from dbt_common.exceptions import DbtRuntimeError
from duckdb import DuckDBPyConnection

from fairspread.errors import FairspreadError
from fairspread.publish.finish import finish_build
from fairspread.publish.outcome import BuildOutcome
from fairspread.warehouse.folders import OutputFolder
from fairspread.warehouse.lock import claim


class Plugin(BasePlugin):
    def initialize(self, plugin_config: dict[str, Any]) -> None:
        self._out = OutputFolder.from_environment()
        try:
            claim(self._out)
        except FairspreadError as error:
            raise DbtRuntimeError(str(error)) from None
        _show_progress()

    def configure_connection(self, conn: DuckDBPyConnection) -> None:
        def finish(outcome: str) -> bool:
            with conn.cursor() as cursor:
                return finish_build(cursor, self._out, BuildOutcome.model_validate_json(outcome))

        conn.create_function("fairspread_finish_build", finish, side_effects=True)


def _show_progress() -> None:
    logger = logging.getLogger("fairspread")
    if not logger.handlers:
        handler = logging.StreamHandler(sys.stderr)
        handler.setFormatter(logging.Formatter("%(asctime)s  %(message)s", "%H:%M:%S"))
        logger.addHandler(handler)
        logger.setLevel(logging.INFO)
        logger.propagate = False
