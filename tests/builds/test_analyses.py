"""What analysts query in the published demo: examples, the manual's selects and the star schema."""

import json
import re

import pytest
import yaml

from fairspread.cli.main import main
from tests.warehouse import ROOT, published

EXAMPLES = {path.stem: path.read_text() for path in ROOT.glob("dbt_project/analyses/*.sql")}
MANUAL = (ROOT / "docs/methods/analysis.md").read_text()
PAPER = dict(re.findall(r"^\| ([^|]+) \| `(select .+?)` \|$", MANUAL, re.MULTILINE))
QUERIES = dict(sorted((EXAMPLES | PAPER).items()))


def test_every_table_and_figure_of_the_paper_has_a_query():
    needed = {"Table 1", "Table 2", "Table A.1", *(f"Figure {number}" for number in range(1, 8))}
    assert needed <= {name.split(",")[0] for name in PAPER}


@pytest.mark.parametrize("name", QUERIES)
def test_a_query_runs_as_it_is_and_finds_rows(demo_build, capsys, name):
    assert main(["sql", "--out", str(demo_build), "--json", QUERIES[name]]) == 0
    assert json.loads(capsys.readouterr().out)


@pytest.mark.parametrize(
    ("dimension", "key", "columns"),
    [
        ("dim_bank", "bank_id", ["bank_id"]),
        ("dim_borrower", "borrower_id", ["borrower_id"]),
        ("dim_sector", "sector", ["sector"]),
        ("dim_rating", "rating", ["rating"]),
        ("dim_month", "month", ["month", "origination_month", "capital_month"]),
    ],
)
def test_a_dimension_covers_every_key_of_the_facts(demo_build, dimension, key, columns):
    rows = published(demo_build, f"from marts.{dimension}")
    assert list(rows.sort_order) == list(range(1, len(rows) + 1))
    used = set()
    for name in [
        "loan_returns",
        "relationship_returns",
        "portfolio_capital",
        "capital_contributions",
    ]:
        fact = published(demo_build, f"from marts.fct_{name}")
        used.update(*(fact[column] for column in columns if column in fact))
    assert used == set(rows[key])


def test_every_subjects_marts_have_a_selector():
    selectors = yaml.safe_load((ROOT / "selectors.yml").read_text())["selectors"]
    selected = set(re.findall(r"\+path:models/marts/(\w+)", json.dumps(selectors)))
    folders = {path.parent.name for path in ROOT.glob("models/marts/*/*.sql")}
    assert selected == folders - {"general"}
