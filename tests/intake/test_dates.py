from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fairspread.intake.cells.calendar import parse_period, parse_serial
from tests.intake.loading import csv_of


@given(
    st.dates(date(1980, 1, 1), date(2079, 12, 31)),
    st.sampled_from(["%Y/%m/%d", "%Y%m%d", "%d %B %Y", "%d-%b-%y", "%d%b%Y", "%a, %b %d, %Y"]),
)
def test_unambiguous_forms_are_read_back(day, pattern):
    assert parse_period(day.strftime(pattern)) == (day, None)


@pytest.mark.parametrize(
    ("texts", "period"),
    [
        (["2019", "2019.0"], (date(2019, 1, 1), 12)),
        (["2019-Q2", "2019q2", "Q2 2019", "2Q19"], (date(2019, 4, 1), 3)),
        (["2019-06", "2019M06", "201906", "06/2019", "2019Jun", "Jun-19"], (date(2019, 6, 1), 1)),
        (["3. März 2019", "3 de marzo de 2019", "March 3rd, 2019"], (date(2019, 3, 3), None)),
        (["2019-02-29", "2019-13", "9999-12-31", "01/02/2019", "2019.1", "2019-Q5", "x"], None),
    ],
)
def test_periods(texts, period):
    assert [parse_period(text) for text in texts] == [period] * len(texts)


def test_serials_count_as_in_excel():
    assert parse_serial("39448").start == date(2008, 1, 1)  # Microsoft's own example.


@pytest.mark.parametrize(
    "cells",
    [
        ["01/02/2019", "13/02/2019"],
        ["2/1/2019 12:00:00 AM", "2/13/2019 9:30 PM"],
        ["01.02.2019", "2019-02-13T23:00:00+01:00"],
        ["43497", "43509.5"],
    ],
)
def test_the_column_decides_the_form(load, cells):
    read = load(csv_of(origination_date=cells)).column("origination_date")
    assert read == [date(2019, 2, 1), date(2019, 2, 13)]


def test_an_ambiguous_order_is_refused_until_it_is_stated(load, refusal):
    text = csv_of(origination_date=["01/01/2019", "01/02/2019"])
    setting = 'tables: {loans: {date_format: "%d/%m/%Y"}}'
    assert "line 3, column origination_date" in refusal(text)
    assert setting in refusal(text)
    assert load(text, setting).column("origination_date")[1] == date(2019, 2, 1)


def test_the_files_other_dates_settle_the_order(load):
    text = csv_of(origination_date=["01/02/2019"], maturity_date=["01/31/2020"])
    assert load(text).column("origination_date") == [date(2019, 1, 2)]


def test_the_order_is_never_decided_row_by_row(load, refusal):
    text = csv_of(origination_date=["13/01/2019", "01/13/2019"])
    assert "opposite orders" in refusal(text)
    loaded = load(text, 'tables: {loans: {date_format: "%m/%d/%Y"}}')
    assert loaded.rows("status, value") == [("rejected", "13/01/2019"), (None, None)]


def test_a_two_digit_year_that_may_come_first_is_refused(load, refusal):
    text = csv_of(origination_date=["19/01/31", "19/02/05"])
    assert '`date_format: "%y/%m/%d"`' in refusal(text)
    loaded = load(text, 'tables: {loans: {date_format: "%y/%m/%d"}}')
    assert loaded.column("origination_date") == [date(2019, 1, 31), date(2019, 2, 5)]
    assert "two-digit years" in load(csv_of(origination_date=["31/01/19"])).notes("warning")


def test_a_stray_number_or_a_month_is_no_date(load):
    cells = ["2019-01-31", "2019-02-28", "43497", "2019-06"]
    assert load(csv_of(origination_date=cells)).column("status") == [None, None, *["rejected"] * 2]


def test_months_quarters_and_periods_become_their_first_day(load):
    accounts = dict.fromkeys(
        [
            "net_interest_income",
            "fee_income",
            "staff_costs",
            "administrative_costs",
            "depreciation",
        ],
        1,
    )
    loaded = load(
        {
            "exposures.csv": csv_of(
                {"borrower_id": "F", "amount": 1}, month=["2019-06-30", "2019Q1"]
            ),
            "bank_financials.csv": csv_of(accounts, quarter=["2019-06-30", "2019-Q3"]),
            "country_losses.csv": csv_of(
                {"country": "AT", "losses": 1}, period=["2019", "2019-06-30"]
            ),
        }
    )
    assert loaded.column("month", "exposures") == [date(2019, 6, 1), date(2019, 3, 1)]
    assert loaded.column("quarter", "bank_financials") == [date(2019, 4, 1), date(2019, 7, 1)]
    assert loaded.rows("period, period_months", "country_losses") == [
        (date(2019, 1, 1), 12),
        (date(2019, 6, 30), None),
    ]
