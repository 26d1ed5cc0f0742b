"""How a dbt Python model runs its step.

A step can have several results. Each becomes the table `<model>__<output>`, which SQL reads with
`output_of(model, output)`, and the model's own table says whether the step was refused.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from fairspread.errors import FairspreadError
from fairspread.settings import Settings
from fairspread.sqltext import literal


@dataclass(frozen=True)
class Outputs:
    """Where a step writes. `connection` is the step's own, so it can stream a relation too."""

    connection: DuckDBPyConnection
    prefix: str

    def write(self, output: str, rows: pa.Table) -> None:
        self._store(f"create or replace table {self.prefix}{output} as", rows)

    def append(self, output: str, rows: pa.Table) -> None:
        self._store(f"insert into {self.prefix}{output} by name", rows)

    def _store(self, statement: str, rows: pa.Table) -> None:
        self.connection.register("step_rows", rows)
        self.connection.execute(f"{statement} select * from step_rows")
        self.connection.unregister("step_rows")


def run_step(
    step: Callable[..., None], this: Any, session: DuckDBPyConnection, **relations: DuckDBPyRelation
) -> DuckDBPyRelation:
    """Call `step(outputs, **relations)` for the model `this`."""
    problem = "null"
    with session.cursor() as connection:
        try:
            step(Outputs(connection, f"{this.schema}.{this.identifier}__"), **relations)
        except FairspreadError as error:
            problem = literal(str(error))
    return session.sql(f"select {problem}::varchar as problem")


def read_settings(stg_settings: DuckDBPyRelation) -> Settings:
    """The build's settings, which were validated when they were read."""
    [row] = stg_settings.fetchall()
    return Settings.model_construct(**dict(zip(stg_settings.columns, row, strict=True)))
