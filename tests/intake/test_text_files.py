import csv
import gzip
import io
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fairspread.intake import limits
from fairspread.intake.readers import decoding
from tests.intake.loading import LOANS, csv_of

HEADER, *ROWS = LOANS.splitlines()
BODY = "\n".join(ROWS) + "\n"

SAME_AS_CLEAN = {
    "byte order mark": LOANS.encode("utf-8-sig"),
    "utf-16 with tabs": LOANS.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": LOANS.encode("utf-16-le"),
    "cp1252": LOANS.encode("cp1252"),
    "decomposed accents": LOANS.replace("é", "e\u0301"),
    "ids guarded for Excel": LOANS.replace("007", '="007"'),
    "gzip": gzip.compress(LOANS.encode()),
    "mixed line ends": LOANS.replace("\n", "\r\n", 1).replace("\n009", "\r009").encode(),
    "semicolons, stated": "sep=;\n" + LOANS.replace(",", ";"),
    "spaces and quotes": "".join(
        '"' + line.replace(",", '" , "') + '"\n' for line in LOANS.splitlines()
    ),
    "padded titles": "Loan report,,,,,,\nCurrency,EUR,,,,,\n,,,,,,\n" + LOANS,
    "units": f"{HEADER}\n,EUR,date,date,-,-,\n{BODY}",
    "total and footer": LOANS + "Total,1485567.49,,,,,\n\nSource: core banking\n3 rows selected\n",
    "empty rows and columns": "".join(f",{line},\n,,,,,,,,\n \n" for line in LOANS.splitlines()),
    "delimiter ends rows alone": f"{HEADER}\n" + BODY.replace("\n", ",\n"),
    "repeated header": f"{HEADER}\n{ROWS[0]}\n{HEADER}\n{ROWS[1]}\n{ROWS[2]}",
    "headers in words": HEADER.replace("_", " ").title() + " \n" + BODY,
    "header on two lines": LOANS.replace("origination_date", '"origination\ndate"'),
}


@pytest.fixture(scope="module")
def clean(load):
    return load(LOANS)


def test_the_clean_file_is_typed_and_has_its_defaults(clean):
    columns = "loan_id, bank_id, borrower_id, amount, maturity_date, interest_rate, pd, sector"
    assert clean.rows(f"{columns}, day_count, file, line, status")[1] == (
        *("008", "bank", "008", 250000.0, date(2021, 3, 2), 0.0125, 0.0, "01.11"),
        *("act/360", "loans.csv", 3, None),
    )


@pytest.mark.parametrize("form", SAME_AS_CLEAN)
def test_a_file_saved_another_way_gives_the_same_rows(load, clean, form):
    assert load(SAME_AS_CLEAN[form]).rows() == clean.rows()


def test_lines_are_the_files_own(load):
    text = f'Title\n\n{HEADER}\n{ROWS[0][:-4]}"two\nlines"\n\n{ROWS[1]}\n'
    assert load(text).rows("line, sector") == [(4, "two\nlines"), (7, "01.11")]


def test_a_row_with_too_many_or_too_few_fields_is_rejected_and_keeps_its_amount(load):
    shifted = "010,5,2019-01-31,2020-01-31,0,033,0.01,"
    rows = load(f"{LOANS}{shifted}\n011,70,2019-01-3").rows("amount, status, reason")[3:]
    assert [row[:2] for row in rows] == [(5, "rejected"), (70, "rejected")]
    assert "8 fields where 7" in rows[0][2]
    assert "cut short" in rows[1][2]


@pytest.mark.parametrize("last", ["L010", "L010,,,,,,", "Total SA,5,,,,,"])
def test_a_doubtful_last_line_is_rejected_and_not_taken_for_a_footer(load, last):
    assert load(f"{LOANS}{last}\n").column("status") == [None, None, None, "rejected"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "the file is empty"),
        (b"\n \n", "no table in it"),
        (gzip.compress(LOANS.encode())[:-20], "damaged or cut short"),
        (LOANS.replace("Café", '"Café'), "line 2: a quote opened here is never closed"),
        (LOANS.replace("Café", "Москва").encode("cp1251"), "encoding: cp1251"),
        (LOANS.encode().replace(b"trade", b"tr\xe4de"), "line 4: this line is not UTF-8"),
        (LOANS.replace("trade", "x" * 10_001), "line 4, column sector: a field is longer"),
        (LOANS.replace("trade", "x" * 200_000), "longer than the limit"),
        (f"{ROWS[0]}\n{LOANS}", "header_line: 2"),
        (LOANS.replace("sector", "Amount").replace("amount", "AMOUNT"), "all stand for 'amount'"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) and len(value) < 70 else "",
)
def test_an_unreadable_file_is_refused_with_its_cause(refusal, content, message):
    assert message in refusal(content)


def test_the_stated_encoding_and_header_line_are_used(load):
    content = f"{ROWS[0]}\n{LOANS}".replace("Café", "Москва").encode("cp1251")
    loaded = load(content, "tables: {loans: {encoding: cp1251, header_line: 2}}")
    assert loaded.column("sector") == ["Москва", "01.11", "trade"]


def test_a_file_that_unpacks_too_far_is_refused(refusal, monkeypatch):
    monkeypatch.setattr(limits, "PACKING_RATIO_FROM_BYTES", 100_000)
    assert "unpacks to more" in refusal(gzip.compress((LOANS + BODY * 20_000).encode()))


def test_a_long_file_keeps_its_rows_across_chunks(load, monkeypatch):
    monkeypatch.setattr(decoding, "CHUNK_CHARACTERS", 3000)
    loaded = load(csv_of(loan_id=range(1000)) + "\nEnd of report\n")
    assert loaded.rows("loan_id, line") == [(str(number), number + 2) for number in range(1000)]


@settings(max_examples=25)
@given(st.lists(st.text('ab,"\n ', max_size=6), min_size=1, max_size=12), st.integers(15, 60))
def test_any_text_survives_wherever_the_chunks_end(load, texts, chunk):
    file = io.StringIO()
    rows = [(f"F{number}", f"x{text}x") for number, text in enumerate(texts)]
    csv.writer(file, lineterminator="\n").writerows([("borrower_id", "sector"), *rows])
    starts = [2 + sum(1 + text.count("\n") for text in texts[:row]) for row in range(len(rows))]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(decoding, "CHUNK_CHARACTERS", chunk)
        loaded = load({"borrowers.csv": file.getvalue().encode()})
    assert loaded.rows("borrower_id, sector", "borrowers") == rows
    assert loaded.column("line", "borrowers") == starts
