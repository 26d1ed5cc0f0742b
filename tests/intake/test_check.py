import pytest

from fairspread.cli.main import main
from tests.intake.loading import LOANS, TERMS, csv_of, write_files

ECONOMICS = "settings: {fee_ratio: 0.5, cost_ratio: 0.5, funding_rate: 0.01}\n"


@pytest.fixture
def check(tmp_path, capsys):
    def run(files, yml=None, *flags):
        status = main(["check", "--data", str(write_files(tmp_path, files, yml)), *flags])
        return status, *capsys.readouterr()

    return run


def test_a_sound_folder_is_described(check):
    text = csv_of(TERMS | {"interest_rate": "3,3 %"}, ";", pd=["0,01"])
    status, out, _ = check({"loans.csv": text}, ECONOMICS)
    assert status == 0
    assert "loans: 1 rows used, 0 rejected, 0 excluded" in out
    assert "loans.csv: csv, utf-8, semicolons, header on line 1, 1 rows" in out
    assert "pd <- pd (decimal comma)" in out


@pytest.mark.parametrize(
    ("text", "yml", "cause"),
    [
        (csv_of(pd=[0.01]), None, "funding_rate"),
        (csv_of(pd=[0.01]), "settings: {funding_rate: 0.01}", "fee_ratio"),
        (csv_of(amount=[1]), ECONOMICS, "no PD"),
        (csv_of(pd=[0.01, 0.02, 1.5]), ECONOMICS, "max_rejected_share"),
    ],
    ids=["curve", "financials", "pd", "rejected share"],
)
def test_what_a_build_would_refuse_exits_with_1(check, text, yml, cause):
    status, _, error = check({"loans.csv": text}, yml)
    assert status == 1
    assert cause in error


def test_the_suggested_mapping_works_when_pasted(check):
    tape = LOANS.replace("amount", "Principal (EUR)").replace("origination_date", "Start date")
    files = {"Q1 tape.csv": tape.replace("Café", "trade")}
    status, out, _ = check(files)
    assert status == 1
    assert check(files, ECONOMICS + out[out.index("\ntables:") :])[0] == 0


def test_a_missing_folder_is_wrong_usage(tmp_path):
    assert main(["check", "--data", str(tmp_path / "absent")]) == 2
