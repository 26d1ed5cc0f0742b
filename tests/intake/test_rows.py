from datetime import date

import pytest

from fairspread.intake import limits
from tests.intake.loading import TERMS, csv_of, parquet_of

SOUND = TERMS | {"maturity_date": "", "rate_type": "", "bank_id": "", "borrower_id": "F"}
SOUND |= {"spread": 0.01, "pd": 0.01, "loading": 0.3, "size": "", "is_defaulted": ""}
FAULTS = [
    ({"pd": "1.5"}, "pd", "at most 1"),
    ({"pd": "NaN"}, "pd", "NaN"),
    ({"loading": "1"}, "loading", "below 1"),
    ({"amount": "0"}, "amount", "above 0"),
    ({"amount": "n/a"}, "amount", "missing"),
    ({"amount": "1e999"}, "amount", "infinite"),
    ({"maturity_date": "2019-01-31"}, "maturity_date", "not after origination"),
    ({"maturity_date": "2119-02-01"}, "maturity_date", "100 years"),
    ({"term_months": "1201"}, "term_months", "at most 1200"),
    ({"term_months": "1.5"}, "term_months", "whole number"),
    ({"term_months": "-"}, "maturity_date", "maturity_date or term_months is missing"),
    ({"interest_rate": "?"}, "interest_rate", "a fixed loan needs"),
    ({"rate_type": "floating", "interest_rate": "", "spread": ""}, "interest_rate", "or spread"),
    ({"rate_type": "mixed"}, "rate_type", "one of fixed, floating"),
    ({"size": "huge"}, "size", "one of micro"),
    ({"is_defaulted": "2"}, "is_defaulted", "yes or no"),
    ({"bank_id": "All"}, "bank_id", "names the total"),
    ({"borrower_id": "1.23457E+11"}, "borrower_id", "rounded number"),
    ({"borrower_id": "#REF!"}, "borrower_id", "failed calculation"),
]


@pytest.fixture(scope="module")
def faulty(load):
    rows = [SOUND | fault for fault, _, _ in FAULTS] + [SOUND]
    return load(csv_of({}, **{name: [row[name] for row in rows] for name in SOUND}))


@pytest.mark.parametrize(("index", "fault"), list(enumerate(FAULTS)), ids=str)
def test_a_fault_rejects_its_row_and_names_the_cause(faulty, index, fault):
    cells, column, reason = fault
    row = faulty.rows("status, column_name, value, reason, origination_date")[index]
    assert row[:3] == ("rejected", column, cells.get(column) or None)
    assert reason in row[3]
    assert row[4] == date(2019, 1, 31)


def test_an_unusable_cell_is_null_and_takes_no_default(faulty):
    assert faulty.column("pd")[0] is None
    assert faulty.column("rate_type")[13] is None
    assert faulty.column("status")[-1] is None


def test_codes_in_any_spelling(load):
    text = csv_of(
        rate_type=["Variable", "FIXED"],
        day_count=["Actual/365", "30E / 360"],
        payment_frequency_months=["Quarterly", "0"],
        term_months=["5Y", "1.0"],
        is_new_relationship=["Yes", "FALSE"],
        country=["el", "NA"],
        currency=["eur", ":"],
    )
    columns = "rate_type, day_count, reference_tenor_months, maturity_date, is_new_relationship"
    assert load(text).rows(f"{columns}, country, currency") == [
        ("floating", "act/365", 3, date(2024, 1, 31), True, "GR", "EUR"),
        ("fixed", "30e/360", 12, date(2019, 2, 28), False, None, None),
    ]


def test_defaults_are_counted_over_the_rows_used(load):
    loaded = load(csv_of(loan_id=[1, 2, 3], grace_months=["", 6, ""], amount=[1, 1, -1]))
    defaults = loaded.sql("select column_name, default_value, rows from raw_defaults")
    assert {("grace_months", "0", 1), ("bank_id", "bank", 2)} <= set(defaults)
    assert "loan_id" not in [name for name, _, _ in defaults]


def test_generated_ids_depend_on_neither_order_nor_format(load):
    amounts = [100.5, 200, 100.5]
    from_csv = load(csv_of(amount=amounts, pd=["1%"] * 3))
    columns = {name: [value] * 3 for name, value in TERMS.items()}
    file = parquet_of(**columns | {"amount": [200, 100.5, 100.5], "pd": [0.01] * 3})
    rows = from_csv.used("loans", "loan_id, borrower_id, amount")
    assert rows == load({"loans.parquet": file}).used("loans", "loan_id, borrower_id, amount")
    assert len({loan_id for loan_id, borrower_id, _ in rows if loan_id == borrower_id}) == 3
    assert "1 row(s) with no id repeat" in from_csv.notes("warning")


@pytest.mark.parametrize("step", [1, -1])
def test_copies_keep_one_row_and_conflicts_none(load, step):
    rows = [
        ("copy", 1),
        ("copy", 1),
        ("clash", 2),
        ("clash", 3),
        ("bad", 4),
        ("bad", -4),
        ("ok", 5),
    ]
    ids, amounts = zip(*rows[::step], strict=True)
    loaded = load(csv_of(loan_id=ids, amount=amounts))
    assert loaded.used("loans", "loan_id") == [("copy",), ("ok",)]
    assert sum("duplicate" in (reason or "") for reason in loaded.column("reason")) == 4


def test_exposures_may_repeat_a_borrower_but_not_a_loan_or_a_subtotal(load):
    text = csv_of(
        {"month": "2019-06", "amount": 0},
        borrower_id=["F", "F", "F", "F", "Total"],
        loan_id=["", "", "1", "1", ""],
    )
    status = load({"exposures.csv": text}).column("status", "exposures")
    assert status == [None, None, None, "rejected", "rejected"]


def test_doubtful_loans_are_used_with_a_warning(load):
    warnings = load(csv_of(maturity_date=["2029-01-31"], spread=[0.01])).notes("warning")
    assert "disagrees with maturity_date" in warnings
    assert "their spread is not used" in warnings


def test_tables_with_a_value_of_their_own(load):
    loaded = load(
        {
            "scenarios.csv": "scenario,parameter,value\nup,Funding shift,1%\nBase,lgd_shift,0.1\n"
            "slip,funding_shift,1\n",
            "samples.csv": "sample,dimension,operator,value\nbig,amount,>=,007\nx,size,!=,micro\n",
        }
    )
    assert loaded.rows("value, status, cell_value", "scenarios") == [
        (0.01, None, None),
        (0.1, "rejected", "Base"),
        (1, "rejected", "1"),
    ]
    assert loaded.rows("operator, value", "samples") == [(">=", "007"), ("<>", "micro")]


def test_features_keep_their_headers_and_get_canonical_numbers(load):
    text = """\
        ;application_id;defaulted;it's a / b;Owner;sales
        0;A;1;1.234,50;None;inf
        1;B;;?;NA;1,5
        2;C;no;2;007;3
        """
    loaded = load({"sme_applications.csv": text})
    assert loaded.rows("defaulted, lgd, features", "sme_applications") == [
        (True, 0.45, {"it's a / b": "1234.5", "Owner": "None", "sales": None}),
        (None, 0.45, {"it's a / b": None, "Owner": None, "sales": "1.5"}),
        (False, 0.45, {"it's a / b": "2", "Owner": "007", "sales": "3"}),
    ]
    assert "'sales' has 1 cell(s) that are no finite number" in loaded.notes("warning")


def test_too_many_features_or_factors_are_refused(refusal):
    features = {f"f{number}": [1] for number in range(limits.FEATURES + 1)}
    factors = [f"f{number}" for number in range(limits.FACTORS + 1)]
    message = refusal(
        {
            "sme_applications.csv": csv_of({"application_id": "A", "defaulted": 1}, **features),
            "factor_loadings.csv": csv_of({"loading": 0.3}, factor=factors),
        }
    )
    assert "1,001 features, beyond the limit" in message
    assert "201 distinct values are beyond the limit" in message
