"""Simulate every portfolio of `int_portfolio_positions`."""

import logging

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation

from fairspread.arrays import FloatArray
from fairspread.capital.engine import simulate_capital
from fairspread.capital.portfolio import Portfolio, SimulationOptions
from fairspread.compiled import available_cores
from fairspread.errors import InputError
from fairspread.warehouse.step import Outputs, read_settings

logger = logging.getLogger(__name__)

_TOTALS = {
    "expected_loss": pa.float64(),
    "value_at_risk": pa.float64(),
    "expected_shortfall": pa.float64(),
    "economic_capital": pa.float64(),
    "value_at_risk_error": pa.float64(),
    "trials": pa.int64(),
    "tolerance_met": pa.bool_(),
    "allocation_method": pa.string(),
}
_SHARES = ("loss_at_var", "loss_in_tail", "capital", "capital_error", "capital_per_loss")
_PORTFOLIOS = pa.schema(
    {"scenario": pa.string(), "bank_id": pa.string(), "month": pa.date32()}
    | {"borrowers": pa.int64(), "exposure": pa.float64()}
    | _TOTALS
)
_CONTRIBUTIONS = pa.schema({"position_id": pa.int64()} | dict.fromkeys(_SHARES, pa.float64()))


def simulate_portfolios(
    outputs: Outputs,
    settings: DuckDBPyRelation,
    positions: DuckDBPyRelation,
    correlations: DuckDBPyRelation,
) -> None:
    options = SimulationOptions.from_settings(read_settings(settings))
    pairs = {frozenset(row[:2]): row[2] for row in correlations.fetchall()}
    portfolios = (
        positions.aggregate("scenario, bank_id, month, min(position_id), max(position_id)")
        .order("all")
        .fetchall()
    )
    outputs.write("contributions", _CONTRIBUTIONS.empty_table())
    totals = []
    for done, (scenario, bank_id, month, first, last) in enumerate(portfolios, 1):
        book = (
            positions.filter(f"position_id between {first} and {last}")
            .select("position_id, sector, exposure, loss_exposure, pd, loading, is_pool")
            .order("position_id")
            .fetchnumpy()
        )
        position_ids = book.pop("position_id")
        factors, factor = np.unique(book.pop("sector"), return_inverse=True)
        portfolio = Portfolio(**book, factor=factor, correlation=_matrix(list(factors), pairs))
        capital = simulate_capital(portfolio, options, available_cores())
        shares = [position_ids, *(getattr(capital, name) for name in _SHARES)]
        outputs.append("contributions", pa.table(shares, schema=_CONTRIBUTIONS))
        totals.append(
            {"scenario": scenario, "bank_id": bank_id, "month": month}
            | {"borrowers": len(factor), "exposure": portfolio.exposure.sum()}
            | {name: getattr(capital, name) for name in _TOTALS}
        )
        logger.info("Simulated portfolio %d of %d", done, len(portfolios))
    outputs.write("portfolios", pa.Table.from_pylist(totals, _PORTFOLIOS))


def _matrix(factors: list[str], pairs: dict[frozenset[str], float]) -> FloatArray:
    matrix = np.eye(len(factors))
    for i, j in zip(*np.triu_indices(len(factors), 1), strict=True):
        pair = frozenset((factors[i], factors[j]))
        if pair not in pairs:
            raise InputError(
                f"factor_correlations has no row for {factors[i]} and {factors[j]}, "
                "which a portfolio holds. Add it."
            )
        matrix[i, j] = matrix[j, i] = pairs[pair]
    if np.linalg.eigvalsh(matrix)[0] < -1e-10:
        raise InputError("factor_correlations is not positive semi-definite.")
    return matrix
