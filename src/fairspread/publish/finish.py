"""Decide what a finished dbt build leaves in the output folder."""

import logging
import shutil

from duckdb import DuckDBPyConnection

from fairspread.publish.failure import record_failure
from fairspread.publish.outcome import BuildOutcome
from fairspread.publish.release import publish
from fairspread.warehouse.folders import OutputFolder

logger = logging.getLogger(__name__)


def finish_build(warehouse: DuckDBPyConnection, out: OutputFolder, outcome: BuildOutcome) -> bool:
    """Publish a whole build that passed, and return whether it did."""
    if outcome.failures:
        record_failure(warehouse, out, outcome)
        logger.info("Nothing was published. The reasons are in %s", out.last_failure)
        return False
    if not outcome.is_whole:
        logger.info("Only part of the project ran, so it stays in %s, unpublished", out.warehouse)
        return False
    publish(warehouse, out, outcome)
    shutil.rmtree(out.last_failure, ignore_errors=True)
    logger.info("Published %s", out.database)
    return True
