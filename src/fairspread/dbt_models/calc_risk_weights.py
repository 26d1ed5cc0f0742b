"""Weight every line of every portfolio, by both approaches."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from duckdb import DuckDBPyRelation

from fairspread.core.arrays import FloatArray
from fairspread.dbt_models.support.risk_weights import Regime, read_lines
from fairspread.dbt_models.support.step import Outputs


def calculate_risk_weights(
    outputs: Outputs,
    settings: DuckDBPyRelation,
    rules: DuckDBPyRelation,
    steps: DuckDBPyRelation,
    months: DuckDBPyRelation,
    firms: DuckDBPyRelation,
    lines: DuckDBPyRelation,
) -> None:
    regime = Regime.read(settings, rules, steps)
    latest = [row[0] for row in months.filter("is_latest").select("portfolio_id").fetchall()]
    store = outputs.write
    for held in read_lines(lines, firms, "is_pool"):
        assets = _assets(held, regime)
        store("portfolios", _by_portfolio(held, assets))
        store("lines", _latest_lines(held, assets, latest))
        store = outputs.append


def _assets(lines: pa.Table, regime: Regime) -> dict[str, FloatArray]:
    irb, standardised = regime.weights(lines)
    exposure, stated = lines["exposure"].to_numpy(), lines["stated_weight"].to_numpy()
    computed = np.where(np.isnan(stated), exposure, 0)
    return {
        "stated_assets": np.where(np.isnan(stated), 0, exposure * stated),
        "irb_assets": computed * irb,
        "standardised_assets": computed * standardised,
    }


def _by_portfolio(lines: pa.Table, assets: dict[str, FloatArray]) -> pa.Table:
    keys = ["scenario", "portfolio_id"]
    numbered = lines.select(keys).append_column("row", pa.array(np.arange(len(lines))))
    groups = numbered.group_by(keys, use_threads=False).aggregate([("row", "list")])
    rows = groups["row_list"].to_numpy()
    totals = groups.select(keys)
    for name, money in assets.items():
        # Sorted first, so that the order of the lines cannot move the sum.
        sums = [np.sort(money[group]).sum() for group in rows]
        totals = totals.append_column(name, pa.array(sums, pa.float64()))
    return totals


def _latest_lines(lines: pa.Table, assets: dict[str, FloatArray], latest: list[int]) -> pa.Table:
    is_latest = pc.is_in(lines["portfolio_id"], pa.array(latest, pa.int64()))
    columns = {name: lines[name] for name in ("portfolio_id", "borrower_id", "amount")}
    return pa.table(columns | assets).filter(
        pc.and_(is_latest, pc.equal(lines["scenario"], "base"))
    )
