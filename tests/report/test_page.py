"""The file itself, without a browser."""

import json
import re

import pytest

from fairspread.report import write_report
from fairspread.report.outline import sections
from tests.report.edits import keep_only, multiply


def exhibits_of(page):
    return json.loads(re.search(r'id="exhibits">(.*?)</script>', page)[1])


def sections_of(page):
    return re.findall(r'<section id="(\w+)"', page)


@pytest.fixture(scope="module")
def demo(demo_build):
    return (demo_build / "report.html").read_text(encoding="utf-8")


def test_the_build_writes_every_section_and_labels_synthetic_data(demo):
    assert sections_of(demo) == ["answers", *(section.id for section in sections())]
    assert "<strong>Synthetic data.</strong>" in demo
    assert all(exhibit["isComplete"] for exhibit in exhibits_of(demo).values())


def test_every_chart_names_columns_of_its_exhibit(demo):
    for name, exhibit in exhibits_of(demo).items():
        named = set()
        for chart in exhibit["charts"]:
            named |= {chart["along"], chart.get("series", chart["along"])}
            named |= {v for mark in chart["marks"] for k, v in mark.items() if k != "kind"}
        assert named <= {column["name"] for column in exhibit["columns"]}, name


def test_the_same_marts_give_the_same_bytes(demo, demo_build, tmp_path):
    write_report(demo_build / "fairspread.duckdb", tmp_path / "again.html")
    is_same = (tmp_path / "again.html").read_text(encoding="utf-8") == demo
    assert is_same


@pytest.mark.parametrize(
    ("marts", "expected", "questions"),
    [
        ((), [], 1),
        (("sme",), ["scorecard", "sme_pricing"], 2),
        (("country", "stressed", "vasicek", "benefit", "pooled"), ["countries"], 2),
    ],
)
def test_a_subject_with_no_input_is_left_out(edited_report, marts, expected, questions):
    def edit(connection):
        keep_only(*marts)(connection)
        connection.execute("update rpt_assumptions set value = 'false' where name = 'synthetic'")

    page = edited_report(edit).read_text(encoding="utf-8")
    assert sections_of(page) == ["answers", *expected, "checks"]
    assert page.count('class="verdict"') == questions
    assert 'id="switches"' not in page
    assert "Synthetic data" not in page


def test_hundreds_of_banks_and_many_columns_stay_under_ten_megabytes(edited_report):
    def edit(connection):
        connection.execute("""
            insert into rpt_excess_returns
            select rpt_excess_returns.* replace ('kept ' || copy as dimension)
            from rpt_excess_returns, range(30) as copies (copy)
            where dimension = 'sector' and bank_id = 'all'
        """)
        multiply(connection, "bank_id", "Bank A", 20)
        connection.execute("insert into dim_bank by name select range as bank_id from range(200)")
        multiply(connection, "country", "Country A", 40)

    report = edited_report(edit)
    page = report.read_text(encoding="utf-8")
    assert report.stat().st_size < 10_000_000
    assert re.search(r"holds the 20 largest of 2\d\d banks.*the 40 largest of \d+ countries", page)
    kept = exhibits_of(page)["return-by-own-column"]
    assert not kept["isComplete"]
    assert {view["key"]["sample"] for view in kept["views"][:30]} == {"all"}
    assert "leave out some settings of the switches" in page
