from fairspread.dbt_models.calc_loan_weights import calculate_loan_weights
from fairspread.dbt_models.support.step import run_step


def model(dbt, session):
    return run_step(
        calculate_loan_weights,
        dbt.this,
        session,
        settings=dbt.ref("stg_settings"),
        rules=dbt.ref("stg_regulatory_rules"),
        steps=dbt.ref("stg_credit_quality_steps"),
        firms=dbt.ref("int_priced_firms"),
        priced=dbt.ref("int_priced_lines"),
    )
