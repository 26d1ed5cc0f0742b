import pandas as pd
import pytest

from tests.warehouse import ROOT, command, published


def test_bare_dbt_build_prices_the_sba_tape(external_data, tmp_path):
    case = external_data / "real" / "sba"
    result = command(
        "dbt",
        "build",
        cwd=ROOT,
        FAIRSPREAD_DATA=case / "input",
        FAIRSPREAD_OUT=tmp_path / "out",
        DBT_TARGET_PATH=tmp_path / "target",
        DBT_LOG_PATH=tmp_path / "logs",
    )
    assert result.returncode == 0, result.stdout
    loans = published(tmp_path / "out", "from marts.fct_loan_returns")
    expected = pd.read_csv(case / "expected" / "amount_weighted_means.csv").iloc[0]
    assert (len(loans), loans.amount.sum()) == (expected.pop("loans"), expected.pop("amount"))
    means = loans[expected.index].mul(loans.amount, axis=0).sum() / loans.amount.sum()
    assert list(means) == pytest.approx(list(expected), abs=1e-8)
    assert "CANCLD" not in set(loans.LoanStatus)
