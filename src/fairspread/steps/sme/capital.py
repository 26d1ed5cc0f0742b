"""Model the rated applications' loss with Archimedean copulas."""

from duckdb import DuckDBPyRelation

from fairspread.steps.sme.tables import CAPITAL, write_all
from fairspread.warehouse.step import Outputs, read_settings


def simulate_sme_capital(
    outputs: Outputs, settings: DuckDBPyRelation, rated: DuckDBPyRelation, history: DuckDBPyRelation
) -> None:
    rows = rated.filter("pd is not null").order("application_id").to_arrow_table()
    if not rows.num_rows:
        write_all(outputs, CAPITAL, {})
        return
    from fairspread.steps.sme.losses import loss_tables

    write_all(outputs, CAPITAL, loss_tables(rows, history, read_settings(settings)))
