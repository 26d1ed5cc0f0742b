import pytest

from fairspread.report import formats


@pytest.mark.parametrize(
    ("format_", "value", "text"),
    [
        (formats.percent, 0.01234, "1.23%"),
        (formats.percent, -0.0029, "−0.29%"),
        (formats.percent, -0.00002, "−0.002%"),
        (formats.percent, -1e-18, "0.00%"),
        (formats.share, 0.997, "over 99%"),
        (formats.share, 1.0, "100%"),
        (formats.share, 0.002, "0.2%"),
        (formats.level, 0.9997, "99.97%"),
        (formats.rounded_money, 3_580_976, "3.58 million"),
        (formats.rounded_money, -271_882_956, "−272 million"),
        (formats.rounded_money, 13_545_279_844, "13.5 billion"),
        (formats.rounded_money, 882_549.2, "882,549"),
        (formats.rounded_money, 0.1928, "0.19"),
        (formats.listed, ["a"], "a"),
        (formats.listed, ["a", "b", "c"], "a, b and c"),
        (formats.listed, list("abcdefghij"), "a, b, c, d, e, f, g and 3 more"),
    ],
)
def test_values_read_well(format_, value, text):
    assert format_(value) == text
