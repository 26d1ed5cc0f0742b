"""Quantiles of the loss with no allocation: the loss curve, and the concentration figures."""

from dataclasses import replace

import numpy as np
from scipy.special import ndtri

from fairspread.arrays import FloatArray
from fairspread.capital.book import Book
from fairspread.capital.sampling import Sampler, find_rays
from fairspread.capital.search import (
    COARSEST,
    SHARP,
    SMOOTH,
    Sweep,
    guess_window,
    loss_probability,
    narrowed,
    sweep_around,
)
from fairspread.capital.window import Blur
from fairspread.capital.workers import Workers

FINE = 512  # points, for a distribution that is rough at the scale of a coarse window
RESOLVED = 14  # resolutions from the origin beyond which a quantile is read
GRID_ERROR = 2e-4  # relative; allows for interpolation and wrap-around, which no replicate shows


def loss_quantiles(
    book: Book, sampler: Sampler, levels: FloatArray, size: int, workers: Workers
) -> tuple[FloatArray, FloatArray]:
    """Quantiles at ascending `levels` and their errors, in ever narrower windows from the top."""
    values, errors = np.zeros(len(levels)), np.zeros(len(levels))
    remaining = np.flatnonzero(~is_zero_quantile(levels, loss_probability(book, sampler)))
    window = guess_window(book, sampler, levels[-1], size)
    while len(remaining):
        sweep = sweep_around(book, window, sampler, levels[remaining[-1]], workers)
        found, noise, blurring = read_quantiles(sweep, levels[remaining], SMOOTH)
        is_read = found - window.origin >= RESOLVED * sweep.window.resolution
        is_read[-1] = True
        is_rough = blurring > np.maximum(0.03 * sweep.window.resolution, 3 * noise)
        if (is_rough & is_read).any() or window.size >= FINE:
            if window.size < FINE:
                window = replace(sweep.window, size=FINE)
                continue
            found, noise, blurring = read_quantiles(sweep, levels[remaining], SHARP)
        values[remaining], errors[remaining] = found, total_error(found, noise, blurring)
        remaining = remaining[~is_read]
        if len(remaining):
            window = narrowed(book, sweep.window, sweep.window.share(values[remaining[-1]]))
            window = replace(window, size=size)
    return on_lattice(values, book.unit), errors


def read_quantiles(
    sweep: Sweep, levels: FloatArray, blur: Blur
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """The quantiles, their sampling errors, and how far a wider blur moves them."""
    tails = sweep.tails(levels)
    values = sweep.window.quantiles(sweep.spectra, tails, blur).value
    wider = sweep.window.quantiles(sweep.spectra[:1], tails[:1], blur.wider()).value
    return values[0], standard_error(values[1:]), np.abs(wider[0] - values[0])


def standalone_quantile(book: Book, key: tuple[int, ...], level: float, position: int) -> float:
    """The quantile of one sector's loss."""
    alone = book.only(position)
    if alone.largest_loss == 0:
        return 0.0
    sampler = Sampler(find_rays(alone, level), key, 1, 256 * alone.dimensions**2)
    return float(loss_quantiles(alone, sampler, np.array([level]), COARSEST, Workers())[0][0])


def granular_quantile(book: Book, sampler: Sampler, level: float) -> float:
    """The quantile of the conditional mean loss."""
    trials = sampler.spread(ndtri(level) + 0.2, 0.5).draw(0, 0, sampler.size)
    losses = book.sector_cumulant(1, *book.states(trials.normals)).sum(axis=1)
    order = np.argsort(-losses, kind="stable")
    tail = np.cumsum(trials.weights[order]) - trials.weights[order] / 2
    # The loss is nearly linear in the log of the tail's weight, so nearby levels average out noise.
    nearby = np.log(1 - level) + np.linspace(-0.15, 0.15, 31)
    return float(np.interp(nearby, np.log(tail), losses[order]).mean())


def is_zero_quantile(levels: FloatArray, probability_of_loss: float) -> np.ndarray:
    return probability_of_loss <= (1 - levels) * (1 + 1e-9)


def on_lattice(losses: FloatArray, unit: float) -> FloatArray:
    """If every loss is a multiple of `unit`, so is every quantile."""
    return np.rint(losses / unit) * unit if unit else losses


def standard_error(replicates: FloatArray) -> FloatArray:
    """Of the mean along the first axis; 0 from a single replicate."""
    count = len(replicates)
    return replicates.std(axis=0) / np.sqrt(max(count - 1, 1))


def total_error(value: FloatArray, noise: FloatArray, blurring: FloatArray) -> FloatArray:
    return np.sqrt(noise**2 + blurring**2 + (GRID_ERROR * value) ** 2)
