import pandas as pd
import pytest

from tests.warehouse import DATA, FLAT_ECONOMICS

HEADER = "loan_id,amount,origination_date,maturity_date,interest_rate,pd,loading,sector,currency"
TAPE = f"""{HEADER}
good,100,2019-06-01,2020-06-01,0.03,0.01,0.3,C,
riskless,100,2019-06-01,2020-06-01,0.03,0,0.3,C,
high_pd,100,2019-06-01,2020-06-01,0.03,1.5,0.3,C,
nan_pd,100,2019-06-01,2020-06-01,0.03,NaN,0.3,C,
no_pd,100,2019-06-01,2020-06-01,0.03,,0.3,C,
defaulted,100,2019-06-01,2020-06-01,0.03,1,0.3,C,
high_loading,100,2019-06-01,2020-06-01,0.03,0.01,1.5,C,
backwards,100,2019-06-01,2019-01-01,0.03,0.01,0.3,C,
twin,100,2019-06-01,2020-06-01,0.03,0.01,0.3,C,
twin,200,2019-06-01,2020-06-01,0.03,0.01,0.3,C,
early,100,2018-06-01,2020-06-01,0.03,0.01,0.3,C,
dollars,100,2019-06-01,2020-06-01,0.03,0.01,0.3,C,USD
odd_sector,100,2019-06-01,2020-06-01,0.03,0.01,,shipping,
"""


@pytest.mark.parametrize("case", ["pricing", "pricing_flat_hazard"])
def test_reference_loans_match(case, models_of):
    expected = pd.read_csv(DATA / case / "expected/fct_loan_returns.csv", dtype={"loan_id": str})
    expected = expected.set_index("loan_id")
    found = models_of(DATA / case / "input")["fct_loan_returns"].set_index("loan_id")
    assert len(found) == len(expected)
    assert (found[expected.columns] - expected).abs().max(axis=None, skipna=False) < 1e-8


@pytest.fixture(scope="module")
def faulty(models_from):
    curve = "date,tenor_months,rate,currency\n2019-01-01,12,0.01,EUR"
    return models_from({"loans": TAPE, "funding_curves": curve}, fee_ratio=0.5, cost_ratio=0.5)


@pytest.mark.parametrize(
    ("line", "column", "cause"),
    [
        (4, "pd", "1"),
        (5, "pd", ""),
        (6, "pd", "no PD"),
        (8, "loading", "1"),
        (9, "maturity_date", "not after"),
        (12, "origination_date", "no funding curve"),
        (13, "origination_date", "no funding curve in USD"),
        (14, "sector", "no loading"),
    ],
)
def test_an_unusable_loan_is_listed_with_its_cause(faulty, line, column, cause):
    row = faulty["fct_rejected_rows"].set_index("line").loc[line]
    assert (row.status, row.column_name) == ("rejected", column)
    assert cause in row.reason


def test_every_row_is_priced_or_listed(faulty):
    listed = faulty["fct_rejected_rows"].set_index("line")
    assert list(faulty["fct_loan_returns"].loan_id) == ["good", "riskless"]
    assert list(listed.index) == list(range(4, 15))
    assert listed.status[7] == "excluded"
    assert listed.reason[[10, 11]].str.contains("duplicate", case=False).all()


def test_too_many_rejections_are_an_error(faulty):
    [message] = faulty["rpt_data_quality"].query("status == 'error'").message
    assert "10 of 13 rows" in message
    assert "max_rejected_share" in message


def test_a_pd_of_zero_costs_nothing(faulty):
    loan = faulty["fct_loan_returns"].set_index("loan_id").loc["riskless"]
    assert (loan.expected_loss_rate, loan.capital_rate) == (0, 0)
    assert pd.isna(loan.equity_return)


def test_attributes_are_as_of_origination_and_the_row_wins(models_from):
    models = models_from(
        {
            "loans": """
                loan_id,borrower_id,amount,origination_date,term_months,interest_rate,pd
                before,F,100,2018-01-01,12,0.03,
                first,F,100,2019-03-01,12,0.03,
                second,F,100,2019-06-01,12,0.03,
                own,F,100,2019-06-01,12,0.03,0.2
                spoilt,F,100,2020-06-01,12,0.03,
            """,
            "borrowers": """
                borrower_id,as_of_date,pd,sector,size
                F,2019-01-01,0.001,41.20,micro
                F,2019-06-01,0.02,41.20,large
                F,2020-01-01,-3,41.20,large
            """,
            "lgd_assumptions": "sector,size,lgd\nconstruction,large,0.6\n,,0.3",
        },
        **FLAT_ECONOMICS,
    )
    loans = models["int_loans"].set_index("loan_id")[["pd", "rating", "lgd", "sector"]]
    assert loans.T.to_dict("list") == {
        "first": [0.001, "CR1&2", 0.3, "construction"],
        "second": [0.02, "CR6", 0.6, "construction"],
        "own": [0.2, "CR8", 0.6, "construction"],
    }


@pytest.mark.parametrize(
    ("revision", "k", "m"),
    [("2", "finance", "professional"), ("2.1", "information", "real_estate")],
)
def test_nace_spellings_find_their_sector(models_from, revision, k, m):
    expected = {
        "K": k,
        "m": m,
        "01.11": "agriculture",
        "1.11": "agriculture",
        "A1.1.1": "agriculture",
        "C10": "manufacturing",
        "4711": "trade",
        "68.20": "real_estate",
        "Real Estate": "real_estate",
        "541211": "541211",
    }
    borrowers = pd.DataFrame({"borrower_id": range(len(expected)), "sector": list(expected)})
    codes = models_from({"borrowers": borrowers}, nace_revision=revision)["int_sector_codes"]
    assert codes.set_index("sector_code").sector[list(expected)].to_dict() == expected
