"""The engine against convolution and quadrature. `benchmarks.capital_precision` runs every case."""

import numpy as np
import pytest

from tests.capital.cases import CASES

SMOOTH = [
    "200 names",
    "95% confidence",
    "99.99% confidence",
    "half in one name",
    "a loading per firm",
    "no loading",
    "two opposed factors",
    "four factors of mixed sign",
    "t copula, 4 degrees",
    "beta LGD",
]
LUMPY = ["5 names", "30 names", "60 names", "half in one safe name"]


@pytest.mark.parametrize("name", SMOOTH + LUMPY)
def test_measures_contributions_and_errors(name):
    case = CASES[name]
    exact, results = case.exact, [case.run(seed) for seed in range(3)]
    for result in results:
        # The exact quantile is a whole number, so it can be half a unit from a smooth one.
        assert (
            abs(result.value_at_risk - exact.value_at_risk) <= 0.5 + 3 * result.value_at_risk_error
        )
        assert result.value_at_risk_error < 0.002 * exact.value_at_risk
        assert result.expected_shortfall == pytest.approx(exact.expected_shortfall, rel=0.0025)
        assert case.allocation_error(result, "loss_in_tail") < 0.01
        assert result.tolerance_met
        quantiles = exact.quantiles(result.quantile_levels)
        assert (np.abs(result.quantiles - quantiles) <= 1 + 4 * result.quantile_errors).all()
        assert np.median(result.quantile_errors / np.maximum(quantiles, 1)) < 0.01
        if name in SMOOTH:
            assert result.allocation_method == "value_at_risk"
            assert case.allocation_error(result, "loss_at_var") < 0.01
    assert case.coverage(results, "loss_at_var") >= 0.9
    assert case.coverage(results, "loss_in_tail") >= 0.9


@pytest.mark.parametrize("name", LUMPY)
def test_a_lumpy_book_shares_out_capital_by_the_tail(name):
    case = CASES[name]
    result, exact = case.run(seed=1), case.exact
    expected_loss = case.book.loss_exposure * case.book.pd
    shares = (exact.loss_in_tail - expected_loss) / (exact.expected_shortfall - expected_loss.sum())
    capital = shares * (exact.value_at_risk - expected_loss.sum())
    assert result.allocation_method == "scaled_expected_shortfall"
    assert np.abs(result.capital - capital).sum() < 0.01 * capital.sum()
    assert (result.capital > 0).all()


def test_pricing_on_expected_shortfall():
    case = CASES["200 names"]
    result = case.run(seed=1, capital_measure="expected_shortfall")
    capital = case.exact.loss_in_tail - case.book.loss_exposure * case.book.pd
    assert result.allocation_method == "expected_shortfall"
    assert result.economic_capital == pytest.approx(capital.sum(), rel=0.002)
    assert np.abs(result.capital - capital).sum() < 0.01 * capital.sum()


@pytest.mark.parametrize("name", ["30 names", "95% confidence", "t copula, 4 degrees", "beta LGD"])
def test_the_plain_estimator_agrees_within_its_errors(name):
    case = CASES[name]
    result, exact = case.run(seed=1, capital_estimator="plain"), case.exact
    assert (result.simulation_method, result.trials) == ("plain", 100_000)
    assert abs(result.value_at_risk - exact.value_at_risk) <= 3 * result.value_at_risk_error
    gap = abs(result.expected_shortfall - exact.expected_shortfall)
    assert gap <= 3 * result.expected_shortfall_error < 0.1 * exact.expected_shortfall
    assert result.loss_at_var.sum() == pytest.approx(result.value_at_risk)
    assert case.coverage([result], "loss_in_tail") >= 0.9
    assert not result.tolerance_met
