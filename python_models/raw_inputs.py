from fairspread.steps.inputs import read_inputs
from fairspread.warehouse.step import run_step


def model(dbt, session):
    return run_step(read_inputs, dbt.this, session)
