"""Weight every loan that is priced, by both approaches."""

import pyarrow as pa
from duckdb import DuckDBPyRelation

from fairspread.dbt_models.support.risk_weights import Regime, read_lines
from fairspread.dbt_models.support.step import Outputs

_KEPT = (
    *("scenario", "bank_id", "loan_id", "life", "borrower_id", "amount"),
    *("portfolio_id", "exposure", "lgd", "stated_weight"),
)


def calculate_loan_weights(
    outputs: Outputs,
    settings: DuckDBPyRelation,
    rules: DuckDBPyRelation,
    steps: DuckDBPyRelation,
    firms: DuckDBPyRelation,
    priced: DuckDBPyRelation,
) -> None:
    regime = Regime.read(settings, rules, steps)
    store = outputs.write
    for loans in read_lines(priced, firms, "false as is_pool, bank_id, loan_id, life"):
        irb, standardised = regime.weights(loans)
        weights = {"irb_weight": irb, "standardised_weight": standardised}
        store("loans", pa.table({name: loans[name] for name in _KEPT} | weights))
        store = outputs.append
