"""Lines of a portfolio, or loans to price, as the arrays that CRR3's risk weights take."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from duckdb import DuckDBPyRelation

from fairspread.core.arrays import FloatArray
from fairspread.core.settings import Settings
from fairspread.dbt_models.support.batches import portfolio_batches
from fairspread.dbt_models.support.irb import pool_obligor, read_rules, turnover_millions
from fairspread.dbt_models.support.step import read_settings
from fairspread.engines.regulatory.rules import RegulatoryRules
from fairspread.engines.regulatory.weights import Obligor, WeighedLines, risk_weights

_AS_GIVEN = WeighedLines._fields[WeighedLines._fields.index("exposure") :]
_WEIGHED = ", ".join(
    [
        "scenario, portfolio_id, borrower_id, amount, size",
        "upper(trim(stated_rating)) as rating, risk_weight as stated_weight",
        # A repaid loan is no longer in what its firm owes, but it was when it was made.
        "greatest(firm_owes, amount) as firm_owes",
        *_AS_GIVEN,
    ]
)


def read_lines(
    lines: DuckDBPyRelation, firms: DuckDBPyRelation, columns: str
) -> Iterator[pa.Table]:
    """A few portfolios at a time, and at least one table. `columns` must have `is_pool`."""
    line_counts = dict(lines.aggregate("portfolio_id, count(*)").fetchall())
    for batch in list(portfolio_batches(line_counts)) or ["false"]:
        owing = lines.filter(batch).join(firms, "portfolio_id, borrower_id", how="left")
        yield owing.select(f"{_WEIGHED}, {columns}").to_arrow_table()


@dataclass(frozen=True)
class Regime:
    settings: Settings
    rules: RegulatoryRules
    steps: dict[str, int]

    @classmethod
    def read(
        cls, settings: DuckDBPyRelation, rules: DuckDBPyRelation, steps: DuckDBPyRelation
    ) -> Self:
        step_of_rating = dict(steps.select("rating, step").fetchall())
        return cls(read_settings(settings), read_rules(rules), step_of_rating)

    def weights(self, lines: pa.Table) -> tuple[FloatArray, FloatArray]:
        """By IRB, and by the standardised approach."""
        turnover = turnover_millions(lines["size"], self.settings)
        obligor = np.where(np.isfinite(turnover), Obligor.SME, Obligor.CORPORATE)
        is_pool = lines["is_pool"]
        pools = lines["borrower_id"].filter(is_pool).to_pylist()
        classes = {pool: pool_obligor(pool, self.settings) for pool in set(pools)}
        obligor[is_pool.to_numpy()] = [classes[pool] for pool in pools]
        rated = pc.index_in(lines["rating"], pa.array(list(self.steps), pa.string()))
        step = np.array([*self.steps.values(), 0])[rated.fill_null(-1).to_numpy()]
        owes, *given = (lines[name].to_numpy() for name in ("firm_owes", *_AS_GIVEN))
        return risk_weights(WeighedLines(obligor, turnover, owes, step, *given), self.rules)
