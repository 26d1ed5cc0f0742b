from datetime import date

import pytest

from fairspread.intake.cells.countries import country_code
from fairspread.intake.cells.labels import tenor_in_header
from tests.intake.loading import xlsx_of

LONG = "country,period,losses\nAT,2019-06,150.5\nGR,2019-06,-2\nGR,2019-07,300\n"
SAME_AS_LONG = {
    "by country": "Month,Austria,Greece,Euro area\n2019-06,150.5,-2,9\n2019-07,:,300,9\n",
    "by period": ";2019M06;2019M07\nAUT;150,5;\nEL;-2;300\n",
    "ecb portal": '"DATE","TIME PERIOD","Losses (BSI.M.GR.N.A.A20)","Losses (BSI.M.AT.N.A.A20)"\n'
    '"2019-06-30","2019Jun","-2","150.5"\n"2019-07-31","2019Jul","300"\n',
    "eurostat": "freq,geo\\TIME_PERIOD\t2019-06 \t2019-07 \nM,AT\t150.5 p\t: c\nM,EL\t-2 \t300 \n"
    "M,EU27_2020\t9 \t9 \n",
}
SDMX = """\
KEY,FREQ,REF_AREA,TIME_PERIOD,OBS_VALUE,UNIT
BSI.M.AT,M,AT,2019-06,150.5,EUR
BSI.M.AT,M,AT,2019-07,,EUR
BSI.M.GR,M,GR,2019-06,-2,EUR
BSI.M.GR,M,GR,2019-07,300,EUR
BSI.M.U2,M,U2,2019-07,9,EUR
"""


@pytest.fixture(scope="module")
def long(load):
    return load({"country_losses.csv": LONG}).used("country_losses")


@pytest.mark.parametrize("form", SAME_AS_LONG)
def test_a_wide_series_gives_the_rows_of_the_long_one(load, long, form):
    loaded = load({"country_losses.csv": SAME_AS_LONG[form]})
    assert loaded.used("country_losses") == long
    assert "rejected" not in loaded.column("status", "country_losses")


def test_sdmx_excludes_gaps_and_groups(load, long):
    loaded = load(
        {"country_losses.csv": SDMX}, "tables: {country_losses: {columns: {losses: OBS_VALUE}}}"
    )
    assert loaded.used("country_losses") == long
    assert loaded.column("status", "country_losses") == [None, "excluded", None, None, "excluded"]


def test_small_values_may_be_losses_or_rates_so_the_user_says_which(load, refusal):
    files = {"country_losses.csv": "year,AT,BE\n2019,0.3,0.4\n"}
    assert "may be losses or loss_rate" in refusal(files)
    loaded = load(files, "tables: {country_losses: {columns: {loss_rate: {unit: percent}}}}")
    assert loaded.used("country_losses", "country, loss_rate") == [("AT", 0.003), ("BE", 0.004)]


def test_a_downloads_own_unit_is_not_overlooked(refusal):
    text = "REF_AREA,TIME_PERIOD,loss_rate,UNIT\nAT,2019-06,0.02,PC\n"
    assert "the file says percent" in refusal({"country_losses.csv": text})


def test_a_curve_with_a_column_for_each_tenor(load):
    rows = [["Date", "Currency", "1 Mo", "10 Yr"], [date(2019, 1, 2), "eur", None, 0.011]]
    loaded = load({"funding curves.xlsx": xlsx_of(Sheet=rows)})
    assert loaded.rows("date, tenor_months, rate, currency, line", "funding_curves") == [
        (date(2019, 1, 2), 120, 0.011, "EUR", 2)
    ]


def test_bare_tenors_may_be_months_or_years(load, refusal):
    files = {"funding_curves.csv": "date,0.5,10\n2019-01-02,0.01,0.02\n"}
    assert "`tenor_months: tenor * 12`" in refusal(files)
    loaded = load(files, "tables: {funding_curves: {columns: {tenor_months: tenor * 12}}}")
    assert loaded.used("funding_curves", "tenor_months, rate") == [(6, 0.01), (120, 0.02)]


def test_matrices(load):
    loaded = load(
        {
            "rating_transitions.csv": ",A,D\nA,90%,10%\n",
            "factor_correlations.csv": "x,a,b,c\na,1,0.2,0.3\nb,0.2,1,0.4\nc,0.3,0.5,1\n",
        }
    )
    assert loaded.used("rating_transitions", "from_rating, to_rating, probability") == [
        ("A", "A", 0.9),
        ("A", "D", 0.1),
    ]
    assert loaded.used("factor_correlations", "correlation") == [(0.2,), (0.3,)]
    assert loaded.column("status", "factor_correlations").count("rejected") == 2


def test_a_long_file_with_unknown_headers_is_not_taken_for_a_wide_one(refusal):
    text = "year,segment,share\n2019,trade,0.01\n2020,trade,0.02\n"
    assert "missing required column(s)" in refusal({"default_rates.csv": text})


@pytest.mark.parametrize(
    ("header", "months"),
    [
        ("1.5 Mo", 1.5),
        ("euribor_1w", 7 * 12 / 365),
        ("EURIBOR12M", 12),
        ("1Y6M", 18),
        ("Yield curve spot rate, 10-year maturity (YC.B.U2.EUR.SR_10Y)", 120),
        ("3M to 1Y", None),
        ("12 markets", None),
        ("Last updated on", None),
    ],
)
def test_tenors_in_headers(header, months):
    assert tenor_in_header(header) == months


def test_country_labels():
    labels = ["uk", "Czech Republic", "DE: Germany", "Germany (until 1990 former FRG)", "North"]
    assert list(map(country_code, labels)) == ["GB", "CZ", "DE", "DE", None]
