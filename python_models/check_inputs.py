from fairspread.steps.quality import check_inputs
from fairspread.warehouse.step import run_step


def model(dbt, session):
    dbt.ref("stg_settings")  # it exists once the input folder has been read
    return run_step(check_inputs, dbt.this, session)
