"""A portfolio's economic capital, and each borrower's part in it."""

from dataclasses import dataclass

import numpy as np

from fairspread.arrays import FloatArray
from fairspread.capital.aiming import find_rays
from fairspread.capital.allocation import allocate, value_tolerance
from fairspread.capital.book import Book
from fairspread.capital.conditional import estimate_conditional
from fairspread.capital.distribution import granular_quantile, loss_curve, standalone_quantiles
from fairspread.capital.estimate import Estimate, Measure
from fairspread.capital.plain import estimate_plain
from fairspread.capital.portfolio import (
    QUANTILE_LEVELS,
    Portfolio,
    PortfolioCapital,
    SimulationOptions,
)
from fairspread.capital.sampling import Sampler
from fairspread.capital.search import is_zero_quantile
from fairspread.capital.workers import Workers, start_workers

ENGINE_VERSION = 2  # raise it with any change to the results: stored ones are then recomputed

PILOT_TRIALS = 1024
_PILOT, _MAIN, _CURVE, _STANDALONE, _GRANULAR = range(5)  # separate random streams


@dataclass(frozen=True)
class _Findings:
    estimate: Estimate
    quantiles: FloatArray
    quantile_errors: FloatArray
    granular: float
    standalone: FloatArray


def simulate_capital(
    portfolio: Portfolio, options: SimulationOptions, threads: int = 1
) -> PortfolioCapital:
    """The result does not depend on `threads`."""
    levels = np.array(QUANTILE_LEVELS)
    with start_workers(threads) as workers:
        if (portfolio.loss_exposure * portfolio.pd).any():
            findings = _simulate(portfolio, options, levels, workers)
        else:
            zeros = np.zeros(len(levels))
            estimate = _rarely_loses(portfolio, options.confidence)
            findings = _Findings(estimate, zeros, zeros, 0.0, np.zeros(len(portfolio.correlation)))
        return _report(portfolio, options, levels, findings)


def _simulate(
    portfolio: Portfolio, options: SimulationOptions, levels: FloatArray, workers: Workers
) -> _Findings:
    book, level, seed = Book.of(portfolio, options), options.confidence, options.seed
    rays = find_rays(book, level)
    if options.capital_estimator == "plain":
        estimate, quantiles, errors = estimate_plain(portfolio, options, levels, workers)
    else:
        pilot = Sampler(rays, (seed, _PILOT), 1, PILOT_TRIALS)
        if is_zero_quantile(book, pilot, np.array(level)):
            estimate = _rarely_loses(portfolio, level)
        else:
            estimate = estimate_conditional(portfolio, book, pilot, (seed, _MAIN), options, workers)
        quantiles, errors = loss_curve(book, rays, (seed, _CURVE), levels, workers)
    standalone = np.zeros(len(portfolio.correlation))
    standalone[[sector.factor for sector in book.sectors]] = (
        standalone_quantiles(book, (seed, _STANDALONE), level, workers)
        if len(book.sectors) > 1
        else estimate.at_var.value
    )
    granular = granular_quantile(book, rays, (seed, _GRANULAR), level)
    return _Findings(estimate, quantiles, errors, granular, standalone)


def _rarely_loses(portfolio: Portfolio, confidence: float) -> Estimate:
    """Value at risk is zero, and the tail holds every loss there is."""
    zeros = np.zeros(len(portfolio.pd))
    rates = np.minimum(portfolio.pd / (1 - confidence), 1.0)
    in_tail = Measure(float(rates @ portfolio.loss_exposure), 0.0, rates, zeros)
    return Estimate(Measure(0.0, 0.0, zeros, zeros), in_tail, 0, "exact", is_lumpy=False)


def _report(
    portfolio: Portfolio, options: SimulationOptions, levels: FloatArray, findings: _Findings
) -> PortfolioCapital:
    estimate, loss = findings.estimate, portfolio.loss_exposure
    at_var, in_tail = estimate.at_var, estimate.in_tail
    allocation = allocate(portfolio, estimate, options)
    is_var = np.isclose(levels, options.confidence, rtol=0, atol=1e-12)
    return PortfolioCapital(
        expected_loss=float(loss @ portfolio.pd),
        value_at_risk=float(at_var.value),
        expected_shortfall=float(in_tail.value),
        economic_capital=float(allocation.economic_capital),
        value_at_risk_error=float(at_var.error),
        expected_shortfall_error=float(in_tail.error),
        allocation_error=allocation.error,
        trials=estimate.trials,
        tolerance_met=allocation.error <= options.capital_tolerance
        and bool(at_var.error <= value_tolerance(estimate, options)),
        allocation_method=allocation.method,
        simulation_method=estimate.method,
        loss_at_var=loss * at_var.rates,
        loss_in_tail=loss * in_tail.rates,
        capital=loss * allocation.rates,
        capital_error=loss * allocation.rate_errors,
        loss_at_var_error=loss * at_var.rate_errors,
        loss_in_tail_error=loss * in_tail.rate_errors,
        capital_per_loss=allocation.rates,
        quantile_levels=levels,
        quantiles=_through(findings.quantiles, levels, options.confidence, at_var.value, is_var),
        quantile_errors=np.where(is_var, at_var.error, findings.quantile_errors),
        granular_value_at_risk=findings.granular,
        standalone_value_at_risk=findings.standalone,
    )


def _through(
    quantiles: FloatArray, levels: FloatArray, level: float, value: float, is_level: np.ndarray
) -> FloatArray:
    """Make the curve rise, and pass through value at risk, which is known more precisely."""
    bounded = np.where(levels < level, np.minimum(quantiles, value), np.maximum(quantiles, value))
    return np.maximum.accumulate(np.where(is_level, value, bounded))
