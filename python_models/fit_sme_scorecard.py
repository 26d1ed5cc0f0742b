from fairspread.steps.sme.rating import rate_applicants
from fairspread.warehouse.step import run_step


def model(dbt, session):
    return run_step(
        rate_applicants,
        dbt.this,
        session,
        settings=dbt.ref("stg_settings"),
        applications=dbt.ref("stg_sme_applications"),
        groups=dbt.ref("stg_sme_features"),
        scale=dbt.ref("stg_master_scale"),
        frozen=dbt.ref("stg_frozen_scorecard"),
    )
