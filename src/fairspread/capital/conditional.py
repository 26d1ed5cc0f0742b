"""The conditional estimator: add trials or resolution until the tolerance is met."""

from dataclasses import dataclass, replace

import numpy as np

from fairspread.arrays import FloatArray
from fairspread.capital.allocation import allocate, allocation_error, meets_tolerance
from fairspread.capital.book import Book
from fairspread.capital.contributions import conditional_rates
from fairspread.capital.distribution import on_lattice, standard_error, total_error
from fairspread.capital.estimate import Estimate, Measure
from fairspread.capital.portfolio import Portfolio, SimulationOptions
from fairspread.capital.sampling import Sampler
from fairspread.capital.search import SHARP, SMOOTH, Sweep, sweep_around
from fairspread.capital.transform import is_affordable
from fairspread.capital.window import Blur, ComplexArray, Window
from fairspread.capital.workers import Workers

FINEST = 1024  # points of a window
FEW_NAMES = 40  # a book of so few has atoms, and starts at the finest window
SMOOTH_ENOUGH = 0.0025  # blurring may move this share of the firms' capital before it is reduced
LUMPY = 0.02  # if the least blurring still moves this share, the book is lumpy


@dataclass(frozen=True)
class _Round:
    estimate: Estimate
    noise: float  # the two parts of the allocation error at value at risk
    blurring: float


def estimate_conditional(
    portfolio: Portfolio,
    book: Book,
    sampler: Sampler,
    window: Window,
    options: SimulationOptions,
    workers: Workers,
) -> Estimate:
    names = sum(sector.count_above(0) for sector in book.sectors)
    if names <= FEW_NAMES and not book.always_loses:
        window = _finer(book, window, FINEST)
    largest_size = 2 ** int(np.log2(options.max_trials // sampler.replicates))
    while True:
        sweep = sweep_around(book, window, sampler, options.confidence, workers)
        window, finer = sweep.window, _finer(book, sweep.window, 4 * sweep.window.size)
        blur = SHARP if finer == window else SMOOTH
        latest = _measure(portfolio, sweep, sampler, blur, options.confidence, workers)
        estimate = latest.estimate
        error = allocate(portfolio, estimate, options).error
        is_blurred = latest.blurring > max(
            latest.noise, min(SMOOTH_ENOUGH, options.capital_tolerance / 2)
        )
        if is_blurred and not blur.is_sharp:
            window = finer
        elif meets_tolerance(estimate, error, options) or sampler.size >= largest_size:
            return estimate
        else:
            # The error falls a little faster than the square root of the trials.
            growth = np.clip(np.ceil(1.7 * np.log2(error / options.capital_tolerance)), 1, 5)
            sampler = replace(sampler, size=min(sampler.size * 2 ** int(growth), largest_size))


def _finer(book: Book, window: Window, size: int) -> Window:
    size = min(size, FINEST)
    while size > window.size and not is_affordable(book, replace(window, size=size)):
        size //= 2
    return replace(window, size=size)


def _measure(
    portfolio: Portfolio, sweep: Sweep, sampler: Sampler, blur: Blur, level: float, workers: Workers
) -> _Round:
    """Each measure comes three ways: from all trials, under a wider blur, and by replicate."""
    quantiles, events = _events(sweep, sweep.spectra, blur, level)
    wider_quantile, wider_events = _events(sweep, sweep.spectra[:1], blur.wider(), level)
    shared = np.concatenate([events[0], wider_events[0]])
    by_sector = conditional_rates(
        sweep.transform, sampler, sweep.spectra[1:], shared, events[1:], workers
    )
    rates, noise, blurring = np.zeros((3, 2, len(portfolio.pd)))
    totals = np.zeros((2 + sampler.replicates, 2))
    for sector, columns in zip(sweep.transform.book.sectors, by_sector, strict=True):
        ways = np.ascontiguousarray(columns.T).reshape(len(totals), 2, -1)
        rates[:, sector.members] = np.maximum(ways[0], 0)
        blurring[:, sector.members] = np.abs(ways[1] - ways[0])
        noise[:, sector.members] = standard_error(ways[2:])
        totals += ways @ sector.severity.mean
    totals[:, 0] = np.insert(quantiles, 1, wider_quantile)
    errors = total_error(totals[0], standard_error(totals[2:]), totals[1] - totals[0])
    rate_errors = total_error(rates, noise, blurring)
    at_var, in_tail = (
        _adding_up(portfolio, Measure(totals[0, m], errors[m], rates[m], rate_errors[m]))
        for m in range(2)
    )
    noisy, blurred = (
        allocation_error(portfolio, at_var.rates - portfolio.pd, part[0])
        for part in (noise, blurring)
    )
    is_lumpy = blur.is_sharp and blurred > max(LUMPY, noisy)
    trials = sampler.replicates * sampler.size
    return _Round(Estimate(at_var, in_tail, trials, "conditional", is_lumpy), noisy, blurred)


def _events(
    sweep: Sweep, spectra: ComplexArray, blur: Blur, level: float
) -> tuple[FloatArray, ComplexArray]:
    """Each spectrum's quantile, and [spectrum, 2, point]: the weights of L = VaR and of the tail."""
    window = sweep.window
    found = window.quantiles(spectra, np.full((len(spectra), 1), 1 - level), blur)
    value = on_lattice(found.value[:, 0], sweep.transform.book.unit)
    weights = window.density_weights(value, blur), window.tail_weights(found.cut[:, 0], blur)
    return value, np.stack(weights, axis=1)


def _adding_up(portfolio: Portfolio, measure: Measure) -> Measure:
    """Scale away the little by which the contributions miss the measure."""
    total = measure.rates @ portfolio.loss_exposure
    return replace(measure, rates=measure.rates * (measure.value / total if total > 0 else 0.0))
