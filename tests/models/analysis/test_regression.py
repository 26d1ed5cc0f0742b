import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

NUMBERS = ["log_assets", "pd_percent", "log_average_maturity_months"]
BASES = ["bank:A", "sector:construction", "size:micro", "rating:CR1&2", "maturity_bucket:1 month"]


def statsmodels_fit(loans, regressors, weighting):
    loans = loans.assign(
        log_assets=np.log(loans.total_assets),
        pd_percent=100 * loans.pd,
        log_average_maturity_months=np.log(12 * loans.average_maturity_years),
    ).dropna(subset=regressors)
    design = pd.get_dummies(loans[regressors], prefix_sep=":", dtype=float)
    design = design.drop(columns=BASES, errors="ignore").assign(constant=1.0)
    return sm.WLS(100 * loans.excess_return, design, loans[weighting]).fit(cov_type="HC1")


@pytest.mark.parametrize("weighting", ["exposure", "exposure_maturity"])
@pytest.mark.parametrize(
    ("specification", "sample", "regressors"),
    [
        ("baseline", "all", ["bank", "sector", *NUMBERS]),
        ("baseline", "2019", ["bank", "sector", *NUMBERS]),
        ("baseline", "deposit_funding", ["bank", "sector", *NUMBERS]),
        ("bucketed", "all", ["bank", "sector", "size", "rating", "maturity_bucket"]),
        ("bank:B", "all", ["sector", *NUMBERS]),
        ("sector:trade", "all", ["bank", *NUMBERS]),
    ],
)
def test_table_2_matches_statsmodels(book, samples, specification, sample, regressors, weighting):
    loans = samples[sample]
    if ":" in specification:
        column, value = specification.split(":")
        loans = loans[loans[column] == value]
    expected = statsmodels_fit(loans, regressors, weighting)
    key = "specification == @specification and sample == @sample and weighting == @weighting"
    terms = book["rpt_return_regression"].query(key).set_index("term")
    assert set(terms.index) == set(expected.params.index)
    terms = terms.loc[expected.params.index]
    np.testing.assert_allclose(terms.coefficient, expected.params, rtol=1e-8)
    np.testing.assert_allclose(terms.standard_error, expected.bse, rtol=1e-8)
    np.testing.assert_allclose(terms.p_value, expected.pvalues, rtol=1e-6, atol=1e-300)

    [fit] = book["rpt_return_regression_fits"].query(key).itertuples()
    assert (fit.loans, fit.loans_left_out) == (expected.nobs, len(loans) - expected.nobs)
    assert fit.left_out_share == pytest.approx(
        1 - expected.model.weights.sum() / loans[weighting].sum()
    )
    assert (fit.r_squared, fit.adjusted_r_squared, fit.bic) == pytest.approx(
        (expected.rsquared, expected.rsquared_adj, expected.bic), rel=1e-10
    )
    assert fit.note.endswith(f": {fit.loans_left_out}.")
