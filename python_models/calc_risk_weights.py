from fairspread.dbt_models.calc_risk_weights import calculate_risk_weights
from fairspread.dbt_models.support.step import run_step


def model(dbt, session):
    return run_step(
        calculate_risk_weights,
        dbt.this,
        session,
        settings=dbt.ref("stg_settings"),
        rules=dbt.ref("stg_regulatory_rules"),
        steps=dbt.ref("stg_credit_quality_steps"),
        months=dbt.ref("int_portfolio_months"),
        firms=dbt.ref("int_firms_with_several_lines"),
        lines=dbt.ref("int_shocked_lines"),
    )
