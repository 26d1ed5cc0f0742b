from fairspread.steps.capital import simulate_portfolios
from fairspread.warehouse.step import run_step


def model(dbt, session):
    return run_step(
        simulate_portfolios,
        dbt.this,
        session,
        settings=dbt.ref("stg_settings"),
        positions=dbt.ref("int_portfolio_positions"),
        correlations=dbt.ref("int_factor_correlations"),
    )
