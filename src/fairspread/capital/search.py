"""Finding the window that holds a quantile, and the rays that lead to it."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy.special import ndtri

from fairspread.arrays import FloatArray
from fairspread.capital.book import Book
from fairspread.capital.sampling import Sampler, fit_rays
from fairspread.capital.transform import Transform, is_affordable, join
from fairspread.capital.window import USABLE, Blur, ComplexArray, Window
from fairspread.capital.workers import Workers

COARSEST = 64  # points of a window
PLACE = 0.68  # where in a window its quantile should lie
LOWEST_PLACE = 0.4
SHARP, SMOOTH = Blur(is_sharp=True), Blur(is_sharp=False)


@dataclass(frozen=True)
class Sweep:
    """All trials' transforms in one window."""

    transform: Transform
    spectra: ComplexArray  # the mean of the replicates, then each replicate

    @property
    def window(self) -> Window:
        return self.transform.window

    def tails(self, levels: FloatArray) -> FloatArray:
        """[spectrum, level]: the weight that must lie above each quantile.

        In the body, errors are smaller as a share of the trials' total weight than of 1.
        """
        return (1 - levels) * np.where(levels < 0.9, self.spectra[:, :1].real, 1.0)

    def cut(self, level: float) -> float:
        tails = self.tails(np.array([level]))[:1]
        return float(self.window.quantiles(self.spectra[:1], tails, SHARP).cut[0, 0])


def guess_window(book: Book, sampler: Sampler, level: float, size: int) -> Window:
    """From the conditional mean and variance of the loss at the ends of the rays."""
    mean, variance = book.cumulants[:, :, 0], np.abs(book.cumulants[:, :, 1])
    origin = max(0.0, (mean - 9 * np.sqrt(variance)).min(axis=1).sum())
    states = book.states(ndtri(level) * np.array([ray.direction for ray in sampler.rays]))
    mean, variance = (np.abs(book.sector_cumulant(n, *states).sum(axis=1)) for n in (1, 2))
    guess = np.hypot(mean - origin, 3.5 * np.sqrt(variance)).max()
    return Window(origin, max(min(guess, book.largest_loss) / PLACE, _narrowest(book)), size)


def sweep_around(
    book: Book, window: Window, sampler: Sampler, level: float, workers: Workers
) -> Sweep:
    """Run the trials, widening or narrowing the window until the quantile sits well in it."""
    has_grown = False
    while True:
        while window.size > COARSEST and not is_affordable(book, window):
            window = replace(window, size=window.size // 2)
        transform = Transform.of(book, window)
        each = np.array(
            workers.map(partial(transform.spectrum, sampler), range(sampler.replicates))
        )
        sweep = Sweep(transform, np.vstack([each.mean(axis=0), each]))
        place = window.share(sweep.cut(level))
        if place > USABLE - 0.03 and window.width < 2 * book.largest_loss:
            window, has_grown = replace(window, width=1.8 * window.width), True
        elif place < LOWEST_PLACE and not has_grown and window.width > _narrowest(book):
            window = narrowed(book, window, place)
        else:
            return sweep


def narrowed(book: Book, window: Window, place: float) -> Window:
    """The window that suits a quantile found at `place`."""
    place = max(place, 2 * window.resolution / window.width)
    return replace(window, width=max(window.width * place / PLACE, _narrowest(book)))


def run_pilot(book: Book, sampler: Sampler, level: float) -> tuple[Sampler, Window]:
    """Fit the rays and the window to the quantile, on trials that are then thrown away."""
    window = guess_window(book, sampler, level, COARSEST)
    sweep = sweep_around(book, window, sampler, level, Workers())
    cut = sweep.cut(level)
    trials = sampler.draw(0, 0, sampler.size)
    weights = sweep.window.tail_weights(np.array(cut), SHARP)
    in_tail = (join(sweep.transform.of_trials(trials)) @ weights).real
    fitted = replace(sampler, rays=fit_rays(sampler.rays, trials, in_tail))
    return fitted, narrowed(book, sweep.window, sweep.window.share(cut))


def loss_probability(book: Book, sampler: Sampler) -> float:
    """The probability of any loss at all."""
    if book.always_loses:
        return 1.0
    tables = np.array([sector.log_no_loss(book.grid) for sector in book.sectors])
    trials = sampler.draw(0, 0, sampler.size)
    log_no_loss = book.grid.interpolate(tables, *book.states(trials.normals)).sum(axis=1)
    estimate = float(trials.weights @ -np.expm1(np.minimum(log_no_loss, 0)))
    # One name's PD is a lower bound and their sum an upper one, which makes a single name exact.
    pds = np.concatenate([sector.pd[sector.jump > 0] for sector in book.sectors])
    return float(np.clip(estimate, pds.max(initial=0), pds.sum()))


def _narrowest(book: Book) -> float:
    return 1e-6 * book.largest_loss
