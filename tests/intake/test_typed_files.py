from datetime import UTC, date, datetime
from decimal import Decimal

import pyarrow as pa
import pytest

from tests.intake.loading import LOANS, parquet_of, xlsx_of

COLUMNS = {
    "loan_id": ["007", "008", "009"],
    "amount": [1234567.5, 250000, 999.99],
    "origination_date": [date(2019, 1, 31), date(2019, 2, 1), date(2019, 12, 13)],
    "maturity_date": [date(2024, 1, 31), date(2021, 3, 2), date(2020, 6, 15)],
    "interest_rate": [0.033, 0.0125, -0.001],
    "pd": [0.004, 0, 0.0134],
    "sector": ["Café", "01.11", "trade"],
}


def sheet_of(**changes):
    columns = COLUMNS | changes
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]


@pytest.fixture(scope="module")
def clean(load):
    return load(LOANS).rows()


def test_parquet_of_any_types_gives_the_rows_of_the_csv(load, clean):
    late_evening = [
        datetime(d.year, d.month, d.day, 23, tzinfo=UTC) for d in COLUMNS["maturity_date"]
    ]
    file = parquet_of(
        **COLUMNS
        | {
            "amount": [Decimal("1234567.50"), Decimal(250000), Decimal("999.99")],
            "maturity_date": late_evening,
            "pd": pa.array(COLUMNS["pd"], pa.float32()),
            "sector": pa.array([" Café", "01.11", "trade"]).dictionary_encode(),
            "tags": [[1], [], None],
        }
    )
    assert load({"loans.parquet": file}).rows() == clean


def test_nan_in_parquet_is_a_bad_value_and_null_a_missing_one(load):
    file = parquet_of(**COLUMNS | {"lgd": [float("nan"), None, float("inf")]})
    assert load({"loans.parquet": file}).rows("line, status, value, lgd") == [
        (1, "rejected", "nan", None),
        (2, None, None, None),
        (3, "rejected", "inf", None),
    ]


def test_numeric_ids_lose_no_digit_and_gain_no_decimal(load):
    file = parquet_of(**COLUMNS | {"loan_id": [2**62 + 1, 2, 3], "borrower_id": [7.0, 8.0, 9.0]})
    first = load({"loans.parquet": file}).rows("loan_id, borrower_id")[0]
    assert first == ("4611686018427387905", "7")


def test_partition_folders_are_columns(load):
    files = {
        "exposures/bank_id=007/month=2019-06/0.parquet": parquet_of(borrower_id=["F"], amount=[1]),
        "exposures/bank_id=A%20B/month=2019-07/0.csv": "borrower_id,amount\nF,2\n",
        "exposures/_SUCCESS": "",
    }
    assert load(files).rows("bank_id, month, amount", "exposures") == [
        ("007", date(2019, 6, 1), 1),
        ("A B", date(2019, 7, 1), 2),
    ]


def test_a_parquet_file_with_no_rows_is_an_empty_table(load):
    file = parquet_of(borrower_id=pa.array([], pa.string()), pd=pa.array([], pa.float64()))
    assert "no rows" in load({"borrowers.parquet": file}).notes("warning")


@pytest.mark.parametrize(
    ("name", "content"),
    [("loans.parquet", parquet_of(**COLUMNS)), ("loans.xlsx", xlsx_of(Sheet=sheet_of()))],
    ids=["parquet", "xlsx"],
)
def test_a_truncated_file_is_refused(refusal, name, content):
    assert "cut short" in refusal({name: content[:-50]})


def test_a_sheet_with_titles_and_a_total_gives_the_rows_of_the_csv(load, clean):
    rows = [["Loan report"], [], *([None, *row] for row in sheet_of()), [None, "Total", 1485567.49]]
    loaded = load({"Loans.XLSX": xlsx_of(Notes=[["Read me"]], Data=rows)})
    assert loaded.rows() == clean
    assert loaded.column("line") == [4, 5, 6]


def test_of_two_likely_sheets_the_user_chooses(load, refusal):
    files = {"loans.xlsx": xlsx_of(May=sheet_of(), June=sheet_of(amount=[1, 2, 3]))}
    assert "sheet: 'May'" in refusal(files)
    assert "Did you mean 'June'" in refusal(files, "tables: {loans: {sheet: Juni}}")
    assert load(files, "tables: {loans: {sheet: june}}").column("amount") == [1, 2, 3]


def test_true_numbers_stay_right_among_numbers_typed_with_a_comma(load):
    file = xlsx_of(Sheet=sheet_of(amount=[1.234, "1.234,50", "2.500"]))
    assert load({"loans.xlsx": file}).column("amount") == [1.234, 1234.5, 2500]


def test_errors_and_uncalculated_formulas_do_not_pass_for_empty_cells(load):
    file = xlsx_of(Sheet=sheet_of(lgd=["#DIV/0!", "=1/2", None]))
    assert load({"loans.xlsx": file}).rows("status, value") == [
        ("rejected", "#DIV/0!"),
        ("rejected", "#UNCALCULATED!"),
        (None, None),
    ]


def test_ids_are_read_as_the_sheet_shows_them(load):
    def pad_and_merge(sheet):
        sheet["A2"].number_format = "000"
        sheet.merge_cells("H2:H4")

    rows = sheet_of(loan_id=[7, 8, 12345678901234567], bank_id=["A", None, None])
    assert load({"loans.xlsx": xlsx_of(pad_and_merge, Sheet=rows)}).rows(
        "loan_id, bank_id, status"
    ) == [
        ("007", "A", None),
        ("8", "A", None),
        (None, "A", "rejected"),
    ]


def test_a_stray_cell_far_from_the_table_is_refused_before_it_fills_the_memory(refusal):
    file = xlsx_of(lambda sheet: sheet.cell(1_000_000, 16_000, "x"), Sheet=sheet_of())
    assert "Delete stray cells" in refusal({"loans.xlsx": file})
