import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.intake.loading import TERMS, csv_of

NO_DECIMALS = TERMS | {"interest_rate": "3%"}


@pytest.mark.parametrize(
    ("cells", "numbers"),
    [
        (["1,234.50", "1,234", "12,34,567", "$5", "1e3"], [1234.5, 1234, 1234567, 5, 1000]),
        (
            ["1.234,5", "1.234", "1\u00a0234,5 €", "EUR 7", "1,5E+03"],
            [1234.5, 1234, 1234.5, 7, 1500],
        ),
        (["1'234.5", "(12.5)", "12.5-", "\u22123", "GBP 12"], [1234.5, -12.5, -12.5, -3, 12]),
        (["1.5", "1,23.4", "1_000", "5 million", "5%", "0x10"], [1.5, *[None] * 5]),
    ],
)
def test_numbers_as_people_write_them(load, cells, numbers):
    text = csv_of({"period": 2019}, ";", country=[f"c{i}" for i in range(len(cells))], losses=cells)
    assert load({"country_losses.csv": text}).column("losses", "country_losses") == numbers


@settings(max_examples=8)
@given(
    st.lists(st.integers(1, 10**13), min_size=1, max_size=30), st.sampled_from([",.", ".,", " ,"])
)
def test_grouped_amounts_are_read_back_exactly(load, cents, marks):
    cells = [f"{n // 100:,}.{n % 100:02}".translate(str.maketrans(",.", marks)) for n in cents]
    assert load(csv_of(NO_DECIMALS, ";", amount=cells)).column("amount") == [n / 100 for n in cents]


@pytest.mark.parametrize(
    ("rate", "delimiter", "amount"), [("0,03", ";", 1234), ("0.03", ";", 1.234), ("3%", ",", 1.234)]
)
def test_the_rest_of_the_file_settles_an_unclear_mark(load, rate, delimiter, amount):
    text = csv_of(TERMS | {"interest_rate": rate}, delimiter, amount=["1.234"])
    assert load(text).column("amount") == [amount]


@pytest.mark.parametrize(
    ("text", "mark", "amount"),
    [
        (csv_of(NO_DECIMALS, ";", amount=["5", "1.234"]), ",", 1234),
        (csv_of(NO_DECIMALS, ",", amount=["5", "1,234"]), ".", 1234),
        (csv_of(TERMS, ",", amount=["5", "250.000"]), ",", 250000),
        (csv_of(NO_DECIMALS, ";", amount=["1,5", "2.5"]), ".", 2.5),
    ],
)
def test_an_ambiguous_mark_is_refused_until_it_is_stated(load, refusal, text, mark, amount):
    message = refusal(text)
    assert "column amount" in message
    assert "decimal:" in message
    yml = f'tables: {{loans: {{columns: {{amount: {{decimal: "{mark}"}}}}}}}}'
    assert load(text, yml).column("amount")[1] == amount


def test_amounts_in_two_currencies_are_refused(refusal):
    assert "one reporting currency" in refusal(csv_of(amount=["€5", "5 USD"]))


def test_a_rate_with_its_sign_needs_no_unit(load):
    text = csv_of(TERMS, ";", interest_rate=["3,3 %", "0,4%", "25 bps", "0,05"])
    assert load(text).column("interest_rate") == [0.033, 0.004, 0.0025, 0.05]


@pytest.mark.parametrize(
    "columns",
    [
        {"interest_rate": [3.3, 0.1, 4]},
        {"interest_rate": [0.45, 0.9, 0.25]},
        {"spread": [-0.35, -0.2, 0.01]},
        {"pd": [0.05, 0.1, 0.15, 0.1, 0.1, 1.5, 3, 7]},
        {"pd": [0.3 + number / 100 for number in range(20)]},
        {"lgd": [45, 0, 60]},
    ],
    ids=str,
)
def test_rates_typed_in_percent_are_refused_until_the_unit_is_stated(load, refusal, columns):
    ((name, values),) = columns.items()
    setting = f"tables: {{loans: {{columns: {{{name}: {{unit: percent}}}}}}}}"
    assert setting in refusal(csv_of(**columns))
    read = load(csv_of(**columns), setting).column(name)
    assert read == pytest.approx([value / 100 for value in values])


def test_a_unit_scales_exactly_and_spares_cells_with_their_own_sign(load):
    yml = "tables: {loans: {columns: {pd: {unit: percent}, spread: {unit: basis_points}}}}"
    loaded = load(csv_of(pd=[0.7, "0.7%", "7e-1"], spread=[35, 35, 35]), yml)
    assert loaded.rows("pd, spread") == [(0.007, 0.0035)] * 3


def test_high_rates_can_be_vouched_for(load):
    yml = "tables: {loans: {columns: {interest_rate: {unit: fraction}}}}"
    assert load(csv_of(interest_rate=[0.45]), yml).column("interest_rate") == [0.45]


def test_a_few_high_pds_and_defaulted_firms_are_not_taken_for_percent(load):
    assert load(csv_of(pd=[0.6, *[1] * 30])).column("pd") == [0.6, *[1] * 30]


def test_a_unit_in_the_header_counts_only_if_the_values_agree(load, refusal):
    assert load(csv_of(**{"LGD (%)": [45, 0.5, 60]})).column("lgd") == [0.45, 0.005, 0.6]
    assert "the file says percent" in refusal(csv_of(**{"LGD (%)": [0.45]}))
    assert "upfront_fee is money" in refusal(csv_of(**{"upfront_fee (%)": [1]}))


def test_a_unit_on_what_are_already_fractions_is_warned_of(load):
    yml = "tables: {loans: {columns: {interest_rate: {unit: percent}}}}"
    assert "remove the unit" in load(csv_of(interest_rate=[0.033]), yml).notes("warning")


@pytest.mark.parametrize("pds", [[-0.1], [0.01, 1.5], [0, 0, 1.5], ["2%", 1.5], [0.01, -1, -1, -1]])
def test_an_odd_value_is_a_rejected_row_and_not_a_wrong_unit(load, pds):
    reasons = load(csv_of(pd=pds)).column("reason")
    for pd, reason in zip(pds, reasons, strict=True):
        assert (reason or "").startswith("pd must be at") == (pd in (-0.1, -1, 1.5))


def test_a_refusal_for_the_unit_states_the_accepted_range(refusal):
    message = refusal(csv_of(loading=[1.5]))
    assert "outside the accepted range: loading must be at least 0 and below 1" in message
