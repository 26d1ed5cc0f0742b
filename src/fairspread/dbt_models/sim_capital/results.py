"""The tables that `sim_capital` writes."""

from functools import partial
from itertools import product
from typing import Any

import numpy as np
import pyarrow as pa

from fairspread.core.settings import Settings
from fairspread.dbt_models.sim_capital.books import PortfolioRows
from fairspread.dbt_models.sim_capital.borrowers import (
    LINES,
    contribution_rows,
    contributions_schema,
    line_rows,
)
from fairspread.dbt_models.sim_capital.factors import FactorMatrix
from fairspread.dbt_models.support.irb import retail_class
from fairspread.dbt_models.support.step import Outputs
from fairspread.engines.capital.portfolio import PortfolioCapital
from fairspread.intake.grid import ROW_GROUP

# DuckDB would merge row groups that are partly filled, and so write the table a second time.
_ROWS_PER_WRITE = 2 * ROW_GROUP

_TEXT, _NUMBER = pa.string(), pa.float64()
_KEY = {"scenario": _TEXT, "bank_id": _TEXT, "month": pa.date32()}
_TOTALS = {
    "expected_loss": _NUMBER,
    "value_at_risk": _NUMBER,
    "expected_shortfall": _NUMBER,
    "economic_capital": _NUMBER,
    "value_at_risk_error": _NUMBER,
    "expected_shortfall_error": _NUMBER,
    "allocation_error": _NUMBER,
    "matched_confidence": _NUMBER,
    "granular_value_at_risk": _NUMBER,
    "trials": pa.int64(),
    "tolerance_met": pa.bool_(),
    "allocation_method": _TEXT,
    "simulation_method": _TEXT,
}
_BY_SECTOR = (
    "standalone_value_at_risk",
    "factor_mean",
    "exposure",
    "expected_defaults",
    "defaults_at_var",
    "expected_loss",
    "loss_at_var",
)
_SUMMARIES = {
    "portfolios": _KEY
    | {"borrowers": pa.int64(), "exposure": _NUMBER, "irb_capital": _NUMBER}
    | _TOTALS,
    "quantiles": _KEY | {"level": _NUMBER, "loss": _NUMBER, "loss_error": _NUMBER},
    "sectors": _KEY | {"sector": _TEXT, "is_pool": pa.bool_()} | dict.fromkeys(_BY_SECTOR, _NUMBER),
    "pools": _KEY | {"pool": _TEXT, "retail_class": _TEXT},
    "steps": _KEY
    | {"step": _TEXT, "exposure": _NUMBER, "economic_capital": _NUMBER, "value_at_risk": _NUMBER},
}
_CORRELATIONS = {"factor_a": _TEXT, "factor_b": _TEXT, "given": _NUMBER, "used": _NUMBER}


class ResultWriter:
    """Writes borrowers' results as they come, and the small tables on `finish`."""

    def __init__(self, outputs: Outputs, positions: pa.Schema, settings: Settings) -> None:
        self._outputs = outputs
        self._settings = settings
        self._rows: dict[str, list[dict[str, Any]]] = {name: [] for name in _SUMMARIES}
        self._unwritten: dict[str, list[pa.Table]] = {"contributions": [], "lines": []}
        contributions = contributions_schema(positions).empty_table()
        outputs.write("contributions", contributions.drop_columns("portfolio_id"))
        outputs.write("lines", LINES.empty_table())

    def add(self, rows: PortfolioRows, capital: PortfolioCapital) -> None:
        contributions = contribution_rows(rows, capital, self._settings)
        self._unwritten["contributions"].append(contributions.drop_columns("portfolio_id"))
        if rows.priced:
            self._unwritten["lines"].append(line_rows(rows, capital, self._settings))
        self._write_large_tables(least=_ROWS_PER_WRITE)
        totals = {name: getattr(capital, name) for name in _TOTALS} | {
            "borrowers": int(rows.positions["is_held"].to_numpy().sum()),
            "exposure": rows.portfolio.exposure.sum(),
            "irb_capital": np.array(contributions["irb_capital"].to_numpy()).sum(),
        }
        curve = zip(
            capital.quantile_levels, capital.quantiles, capital.quantile_errors, strict=True
        )
        pools = rows.positions["borrower_id"][rows.firms :].to_pylist()
        classes = [{"pool": p, "retail_class": retail_class(p, self._settings)} for p in pools]
        self._keep("portfolios", rows, [totals])
        self._keep(
            "quantiles", rows, [{"level": p, "loss": x, "loss_error": e} for p, x, e in curve]
        )
        self._keep("sectors", rows, _sectors(rows, capital))
        self._keep("pools", rows, classes)

    def add_step(self, rows: PortfolioRows, step: str, capital: PortfolioCapital) -> None:
        """The portfolio's capital with the sources of loss up to `step`."""
        totals = {name: getattr(capital, name) for name in ("economic_capital", "value_at_risk")}
        self._keep(
            "steps", rows, [totals | {"step": step, "exposure": rows.portfolio.exposure.sum()}]
        )

    def finish(self, matrix: FactorMatrix) -> None:
        self._write_large_tables(least=1)
        schemas = {output: pa.schema(columns) for output, columns in _SUMMARIES.items()}
        self._outputs.write_all(schemas, self._rows)
        pairs = list(product(matrix.factors, repeat=2))
        names = [[pair[side] for pair in pairs] for side in (0, 1)]
        columns = [*names, matrix.given.ravel(), matrix.used.ravel()]
        self._outputs.write("correlations", pa.table(columns, schema=pa.schema(_CORRELATIONS)))

    def _keep(self, output: str, rows: PortfolioRows, found: list[dict[str, Any]]) -> None:
        key = {name: rows.positions[name][0].as_py() for name in _KEY}
        self._rows[output] += [key | row for row in found]

    def _write_large_tables(self, least: int) -> None:
        for output, tables in self._unwritten.items():
            while sum(map(len, tables)) >= least:
                rows = pa.concat_tables(tables)
                self._outputs.append(output, rows[:_ROWS_PER_WRITE].combine_chunks())
                tables[:] = [rows[_ROWS_PER_WRITE:]]


def _sectors(rows: PortfolioRows, capital: PortfolioCapital) -> list[dict[str, Any]]:
    """The sums are taken here, where they cost no scan of the contributions."""
    held = rows.portfolio
    total = partial(np.bincount, held.factor, minlength=len(rows.factors))
    columns = {
        "sector": rows.factors,
        "is_pool": total(~held.is_pool) == 0,
        "standalone_value_at_risk": capital.standalone_value_at_risk,
        "factor_mean": capital.factor_means,
        "exposure": total(held.exposure),
        "expected_defaults": total(held.exposure * held.pd),
        "defaults_at_var": capital.defaulted_exposure,
        "expected_loss": total(held.loss_exposure * held.pd),
        "loss_at_var": total(capital.loss_at_var),
    }
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
