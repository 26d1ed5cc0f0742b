"""Files as their publishers issue them, against pandas reading each in its own way."""

import pandas as pd
import pytest

from tests.intake.loading import Loaded


def wide(path, **options):
    return pd.read_csv(path, index_col=0, **options)


def eurostat(path):
    cells = wide(path, sep="\t", dtype=str).drop(["M,MCBY,EA", "M,MCBY,EU27_2020"])
    return cells.map(lambda cell: float(cell.split()[0].replace(":", "nan")))


def ecb(path):
    cells = wide(path).drop(columns="TIME PERIOD")
    return cells.loc[:, ~cells.columns.str.contains(r"\.N\.(?:I\d|U2|B6|D0)\.")] * 100


@pytest.mark.parametrize(
    ("file", "table", "column", "read"),
    [
        ("treasury_curve_wide.csv", "funding_curves", "rate", wide),
        ("euribor_wide.csv", "funding_curves", "rate", wide),
        (
            "default_rates_semicolon.csv",
            "default_rates",
            "default_rate",
            lambda path: wide(path, sep=";", decimal=","),
        ),
        ("eurostat.tsv", "country_losses", "loss_rate", eurostat),
        ("ecb_portal_wide.csv", "country_loan_stocks", "loan_stock", ecb),
    ],
)
def test_a_download_needs_at_most_its_unit(external_data, load, file, table, column, read):
    path = external_data / "real" / "formats" / file
    yml = f"tables: {{{table}: {{columns: {{{column}: {{unit: percent}}}}}}}}"
    loaded = load({table + path.suffix: path.read_bytes()}, None if read is ecb else yml)
    expected = read(path).stack().dropna().sort_values() / 100
    assert [value for (value,) in loaded.used(table, column)] == pytest.approx(list(expected))


def test_the_sba_tape_loads_through_its_mapping(external_data, tmp_path):
    folder = external_data / "real" / "sba" / "input"
    tape = pd.concat(map(pd.read_csv, folder.glob("foia-*.csv"))).query("LoanStatus != 'CANCLD'")
    interest = Loaded(folder, tmp_path).used("loans", "count(*), sum(amount * interest_rate)")
    assert interest == [(888, pytest.approx(tape.GrossApproval @ tape.InitialInterestRate / 100))]
