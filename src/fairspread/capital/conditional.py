"""The conditional estimator: add resolution or trials until the tolerance is met."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from fairspread.arrays import FloatArray
from fairspread.capital.aiming import fan_out, run_pilot
from fairspread.capital.allocation import allocate, allocation_error
from fairspread.capital.book import Book
from fairspread.capital.estimate import VALUE_TOLERANCE, Estimate, Measure
from fairspread.capital.measures import RawMeasure, read_measures, run_trials
from fairspread.capital.portfolio import Portfolio, SimulationOptions
from fairspread.capital.sampling import Sampler
from fairspread.capital.search import sweep_around
from fairspread.capital.transform import is_affordable
from fairspread.capital.uncertainty import RATE_GRID_ERROR, VALUE_GRID_ERROR, rounded
from fairspread.capital.window import Window
from fairspread.capital.workers import Workers

FIRST_SIZE = 128  # trials per replicate
MIDDLE, FINEST = 256, 1024  # points of a window
LUMPY = 0.005  # in a lumpy book a wider blur moves this share of capital, even at MIDDLE points
SLOW = 16  # if trials must grow more than this many times, the rays are aimed again first


class _Gaps(NamedTuple):
    """Errors as multiples of their tolerances, each at its worst over allocation, VaR and ES."""

    total: float
    noise: float
    blurring: float  # only where it exceeds the noise, which also moves with the blur


def estimate_conditional(
    portfolio: Portfolio,
    book: Book,
    pilot: Sampler,
    key: tuple[int, ...],
    options: SimulationOptions,
    workers: Workers,
) -> Estimate:
    level, replicates = options.confidence, _replicates(book)
    largest_size = 2 ** int(np.log2(options.max_trials // replicates))
    rays, window = run_pilot(book, pilot, level)
    sampler = Sampler(rays, key, replicates, min(FIRST_SIZE, largest_size))
    if book.has_few_names:
        window = replace(window, size=FINEST // 2, is_sharp=True)
    is_fanned_out = len(book.sectors) == 1
    while True:
        sweep = sweep_around(book, window, level, partial(run_trials, sampler, level, workers))
        window, raw = sweep.window, read_measures(sweep, level, len(portfolio.pd), workers)
        del sweep  # its tables are large
        estimate = _estimate(portfolio, book, window, raw, replicates * sampler.size, options)
        gaps, finer = _gaps(portfolio, estimate, raw, options), _finer(book, window, estimate)
        # Errors fall a little faster than the square root of the trials.
        growth = 2 ** max(int(np.ceil(1.7 * np.log2(max(gaps.noise, 1)))), 1)
        if gaps.blurring > 0.5 and finer != window:
            window = finer
        elif gaps.total <= 1 or gaps.noise < 0.3 or sampler.size >= largest_size:
            return estimate
        elif growth > SLOW and not is_fanned_out:
            aimed = replace(pilot, rays=sampler.rays)
            rays = fan_out(book, aimed, window, level, estimate.at_var.value)
            size = min(4 * sampler.size, largest_size)
            sampler, is_fanned_out = replace(sampler, rays=rays, size=size), True
        else:
            sampler = replace(sampler, size=min(sampler.size * min(growth, SLOW), largest_size))


def _replicates(book: Book) -> int:
    """With few factors all errors move together, so eight would often stop on a low estimate."""
    return 16 if book.dimensions <= 4 and not book.has_few_names else 8


def _finer(book: Book, window: Window, estimate: Estimate) -> Window:
    """More points while they can be afforded; the sharp blur if lumpy, or as a last resort."""
    size = min(4 * window.size, FINEST)
    while size > window.size and not is_affordable(book, replace(window, size=size)):
        size //= 2
    is_last_resort = size == window.size and size >= MIDDLE
    return replace(
        window, size=size, is_sharp=window.is_sharp or estimate.is_lumpy or is_last_resort
    )


def _estimate(
    portfolio: Portfolio,
    book: Book,
    window: Window,
    raw: tuple[RawMeasure, RawMeasure],
    trials: int,
    options: SimulationOptions,
) -> Estimate:
    (quantile, rates), (shortfall, tail_rates) = raw
    noise, blurring = _shares_of_capital(portfolio, raw[0])
    is_lumpy = window.size >= MIDDLE and blurring > max(LUMPY, noise)
    errors = rates.error(RATE_GRID_ERROR)
    if is_lumpy:
        # The blur covers several sets of defaults, and any one of them may be the quantile's.
        errors = np.hypot(
            errors, np.sqrt(np.abs(rates.value * (1 - rates.value))) * ~portfolio.is_pool
        )
    value, error = rounded(quantile, book.unit)
    value = np.minimum(value, book.largest_loss)
    at_var = _adding_up(portfolio, value, error, rates.value, errors)
    value, errors = (
        np.clip(shortfall.value, value, book.largest_loss),
        tail_rates.error(RATE_GRID_ERROR),
    )
    in_tail = _adding_up(portfolio, value, shortfall.error(), tail_rates.value, errors)
    is_precise = bool(_measure_gaps(raw, is_lumpy, options)[:, 0].max() <= 1)
    return Estimate(at_var, in_tail, trials, "conditional", is_lumpy, is_precise)


def _gaps(
    portfolio: Portfolio,
    estimate: Estimate,
    raw: tuple[RawMeasure, RawMeasure],
    options: SimulationOptions,
) -> _Gaps:
    allocation = allocate(portfolio, estimate, options)
    used = raw[0] if allocation.method == "value_at_risk" else raw[1]
    own = (
        np.array([allocation.error, *_shares_of_capital(portfolio, used)])
        / options.capital_tolerance
    )
    rows = [own, *_measure_gaps(raw, estimate.is_lumpy, options)]
    quantile, stated = raw[0].total, estimate.at_var.error
    allowed = VALUE_TOLERANCE * options.capital_tolerance * estimate.at_var.value
    if not estimate.is_lumpy and stated > max(float(quantile.error()), allowed):
        # Value at risk could round to either of two losses: go on while trials can settle it.
        rows.append(np.array([np.inf, quantile.noise / (VALUE_GRID_ERROR * quantile.value), 0]))
    total, noise, blurring = np.transpose(rows)
    return _Gaps(total.max(), noise.max(), (blurring * (blurring > noise)).max())


def _measure_gaps(
    raw: tuple[RawMeasure, RawMeasure], is_lumpy: bool, options: SimulationOptions
) -> FloatArray:
    """[measure, 3]: the error, its noise and its blurring, as multiples of the tolerance.

    A lumpy book's value at risk moves in steps, so it is allowed more.
    """
    shares = np.array([1 if is_lumpy else VALUE_TOLERANCE, VALUE_TOLERANCE])
    allowed = options.capital_tolerance * shares * [total.value for total, _ in raw]
    errors = np.array([[total.error(), total.noise, total.blurring] for total, _ in raw])
    return errors / np.maximum(allowed, 1e-100)[:, None]


def _shares_of_capital(portfolio: Portfolio, measure: RawMeasure) -> tuple[float, float]:
    """The noise and the blurring of the contributions."""
    value, noise, blurring = measure.rates
    share = partial(allocation_error, portfolio, value - portfolio.pd)
    return share(noise), share(blurring)


def _adding_up(
    portfolio: Portfolio,
    value: FloatArray,
    error: FloatArray,
    rates: FloatArray,
    rate_errors: FloatArray,
) -> Measure:
    """Scale away the little by which the contributions miss the measure."""
    total = rates @ portfolio.loss_exposure
    return Measure(
        float(value), float(error), rates * (value / total if total > 0 else 0.0), rate_errors
    )
