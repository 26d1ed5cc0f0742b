"""The country marts on the reference case, against answers computed another way."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

from tests.warehouse import DATA, published

CASE = DATA / "countries"
KEYS = {
    "fct_stressed_capital": ["country"],
    "rpt_diversification_benefit": [],
    "fct_vasicek_calibrations": ["portfolio", "frequency", "method", "quantiles"],
}
MIXES = """
    mix,country,weight
    south,Spain,30
    south,IT,10
    south,DE,0
    alone,FI,1
    abroad,ES,1
    abroad,US,1
"""


@pytest.fixture(scope="module")
def tables():
    return {path.stem: pd.read_csv(path) for path in (CASE / "input").iterdir()}


@pytest.fixture(scope="module")
def marts(models_from, tables):
    return models_from(tables | {"country_mixes": MIXES}, bootstrap_samples=50)


@pytest.fixture(scope="module")
def annual(tables):
    losses = tables["country_losses"].assign(period=lambda rows: rows.period.str[:4].astype(int))
    by_year = losses.pivot_table("losses", "period", "country", "sum")
    stocks = tables["country_loan_stocks"].pivot_table("loan_stock", "period", "country")
    return (by_year / stocks).drop(2018)


def assert_matches(marts, case):
    for mart, key in KEYS.items():
        expected = pd.read_csv(case / "expected" / f"{mart}.csv")
        found = expected[key].merge(marts[mart], how="left") if key else marts[mart]
        tolerance = 1e-4 if mart == "fct_vasicek_calibrations" else 1e-8
        for column in expected.columns.drop(key):
            assert list(found[column]) == pytest.approx(list(expected[column]), rel=tolerance)


def stressed(rates):
    return rates.max() - rates.mean()


def test_reference_case(marts):
    assert_matches(marts, CASE)


def test_real_series_with_gaps(models_of, external_data):
    case = external_data / "real" / "eba"
    assert_matches(models_of(case / "input", bootstrap_samples=50), case)


def test_row_order_changes_nothing(marts, models_from, tables):
    shuffled = {name: rows.sample(frac=1, random_state=0) for name, rows in tables.items()}
    other = models_from(shuffled, bootstrap_samples=50)
    for mart in [*KEYS, "rpt_country_pairs", "fct_multi_factor_capital"]:
        pd.testing.assert_frame_equal(other[mart], marts[mart], check_exact=True)


def test_monthly_fits_use_every_month_and_annualise_their_pd(marts, tables):
    losses = tables["country_losses"].query("country == 'AT'").losses
    fit = marts["fct_vasicek_calibrations"].query(
        "portfolio == 'AT' and frequency == 'monthly' and method == 'moments'"
    )
    assert fit.quantiles.isna().all()
    assert fit.observations.item() == 207
    assert fit.annual_pd.item() == pytest.approx(12 * losses.mean() / 1252834 / 0.45)


def test_published_quantiles_follow_the_papers_equations(marts, annual):
    fit = "frequency == 'annual' and method == 'quantile_fixed_pd' and quantiles == 9"
    rows = marts["fct_vasicek_quantiles"].query(fit).set_index("portfolio")
    levels = np.arange(1, 10) / 10
    assert list(rows.sample_loss_rate["ES"]) == pytest.approx(list(annual.ES.quantile(levels)))
    rho = marts["fct_vasicek_calibrations"].query(fit).asset_correlation.iloc[-1]
    thresholds = norm.ppf(annual.mean() / 0.45)[:, None]
    blocks = 0.45 * norm.cdf((thresholds + norm.ppf(levels) * rho**0.5) / (1 - rho) ** 0.5)
    expected = marts["fct_stressed_capital"].weight.to_numpy() @ blocks
    assert list(rows.fitted_loss_rate["pooled"]) == pytest.approx(expected)


def test_pooled_correlation_against_the_median_country(marts):
    fit = "frequency == 'annual' and method == 'quantile_fixed_pd' and quantiles == 19"
    fits = pd.read_csv(CASE / "expected" / "fct_vasicek_calibrations.csv").query(fit)
    *countries, pooled = fits.asset_correlation
    [row] = marts["rpt_pooled_correlation"].query(fit).itertuples()
    assert row.pooled_to_median == pytest.approx(pooled / np.median(countries), rel=1e-4)
    assert row.pooled_to_median_lower < row.pooled_to_median < row.pooled_to_median_upper
    assert (row.countries, row.countries_below_pooled) == (9, 0)


def test_contributions_are_each_countrys_excess_in_the_worst_year(marts, annual):
    countries, [total] = (
        marts["fct_stressed_capital"],
        marts["rpt_diversification_benefit"].itertuples(),
    )
    parts = annual * countries.weight.to_numpy()
    expected = parts.loc[parts.sum(axis=1).idxmax()] - parts.mean()
    assert list(countries.pooled_contribution_rate) == pytest.approx(list(expected))
    assert countries.pooled_contribution_rate.sum() == pytest.approx(total.pooled_capital_rate)
    assert total.pooled_to_standalone_lower < total.pooled_to_standalone
    assert total.pooled_to_standalone < total.pooled_to_standalone_upper


def test_every_pair(marts, annual):
    weights = marts["fct_stressed_capital"].set_index("country").weight
    pairs = marts["rpt_country_pairs"]
    assert len(pairs) == 36
    for pair in pairs.itertuples():
        both = [pair.country_a, pair.country_b]
        parts = annual[both] * weights[both]
        saving = 1 - stressed(parts.sum(axis=1)) / stressed(parts).sum()
        assert pair.saving_share == pytest.approx(saving, abs=1e-9)
        assert pair.loss_rate_correlation == pytest.approx(annual[both].corr().iloc[0, 1])
        probits = norm.ppf(annual[both] / 0.45).T
        assert pair.factor_correlation == pytest.approx(np.corrcoef(probits)[0, 1])


def test_mixes(marts, annual):
    mixes = marts["rpt_country_mixes"].set_index("mix")
    expected = stressed(0.75 * annual.ES + 0.25 * annual.IT)
    assert mixes.pooled_capital_rate["south"] == pytest.approx(expected)
    assert mixes.composition["south"] == "ES 75.0%, IT 25.0%"
    assert 0.5 < mixes.multi_factor_pooled_to_standalone["south"] < 1
    assert mixes.saving_share["alone"] == 0
    assert mixes.multi_factor_pooled_to_standalone["alone"] == 1
    assert "no usable history of US" in mixes.reason["abroad"]
    assert np.isnan(mixes.pooled_capital_rate["abroad"])


def test_multi_factor_capital_against_plain_simulation(marts):
    countries = marts["fct_multi_factor_capital"]
    matrix = np.eye(9)
    matrix[np.triu_indices(9, 1)] = marts["rpt_country_pairs"].shrunk_factor_correlation
    root = np.linalg.cholesky(np.maximum(matrix, matrix.T))
    factors = np.random.default_rng(0).normal(size=(1_000_000, 9)) @ root.T
    pds, rho, weights = countries[["pd", "asset_correlation", "weight"]].to_numpy().T
    rates = 0.45 * (norm.cdf((norm.ppf(pds) + rho**0.5 * factors) / (1 - rho) ** 0.5) - pds)
    [total] = marts["rpt_multi_factor_benefit"].itertuples()
    assert total.pooled_capital_rate == pytest.approx(np.quantile(rates @ weights, 0.999), rel=0.02)
    alone = np.quantile(rates, 0.999, axis=0)
    assert total.standalone_capital_rate == pytest.approx(weights @ alone, rel=0.02)
    near_var = np.argsort(rates @ weights)[-1500:-600]
    shares = weights * rates[near_var].mean(axis=0) / (rates[near_var] @ weights).mean()
    assert list(countries.pooled_contribution_share) == pytest.approx(shares, abs=0.02)
    assert countries.pooled_contribution_rate.sum() == pytest.approx(total.pooled_capital_rate)


def test_irb_capital(marts, annual):
    def capital(pds, rho):
        return 0.45 * (norm.cdf((norm.ppf(pds) + rho**0.5 * 3.090232) / (1 - rho) ** 0.5) - pds)

    pds, weights = annual.mean().to_numpy() / 0.45, marts["fct_stressed_capital"].weight.to_numpy()
    basel = capital(pds, 0.24 - 0.12 * (1 - np.exp(-50 * pds)))
    rows = marts["rpt_country_irb_capital"].query("method == 'moments'")
    assert list(rows.basel_capital_rate) == pytest.approx([*basel, weights @ basel], rel=1e-5)
    rho = rows.calibrated_correlation.to_numpy()
    expected = [*capital(pds, rho[:-1]), weights @ capital(pds, rho[-1])]
    assert list(rows.calibrated_capital_rate) == pytest.approx(expected, rel=1e-5)


def test_demo_has_seventeen_monthly_countries(demo_build):
    countries = published(demo_build, "from marts.rpt_country_coverage where is_included")
    assert list(countries.frequency) == ["monthly"] * 17
    benefit = published(demo_build, "from marts.rpt_diversification_benefit")
    assert (benefit.first_year.item(), benefit.last_year.item()) == (2001, 2017)
