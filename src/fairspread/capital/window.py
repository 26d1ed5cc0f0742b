"""From the Laplace transform of the loss back to probabilities and quantiles.

A spectrum holds E[exp(s·(L − origin))] at a window's points s. Every probability wanted is a
weighted sum of it, after L is blurred by a narrow kernel so that finitely many points suffice.
"""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from math import factorial
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from fairspread.arrays import FloatArray
from fairspread.capital.severity import ORDERS

ComplexArray = NDArray[np.complex128]

DAMPING = 10.0  # losses beyond the window wrap around into it, shrunk by exp(−DAMPING)
USABLE = 0.82  # the share of the window in which results hold
CUTOFF = 7.6  # the highest frequency times the blur: the kernel's transform is below 1e-10 there
_OVERSAMPLING = 4


class Quantiles(NamedTuple):
    """[spectrum, level]. The two differ under a sharp blur only."""

    cut: FloatArray  # the quantile of the blurred loss
    value: FloatArray  # the mean true loss there: an atom's exact place


@dataclass(frozen=True)
class Window:
    """A range of losses, and the blur through which it is seen.

    The smooth blur has no variance or fourth moment, so it hardly changes a smooth distribution.
    The sharp one is a normal density: it is never negative, which atoms need.
    """

    origin: float  # no loss is smaller
    width: float
    size: int  # points
    is_sharp: bool = False
    stretch: float = 1.0  # of the blur

    def wider(self) -> Self:
        """The same points under a wider blur, to measure what blurring changes."""
        return replace(self, stretch=2.0 if self.is_sharp else 1.4)

    @cached_property
    def points(self) -> ComplexArray:
        return self._unit.points / complex(self.width)

    @cached_property
    def series(self) -> ComplexArray:
        """[n, point]: sⁿ / n!, from n = 0."""
        return np.array([self.points**n / factorial(n) for n in range(ORDERS + 1)])

    @property
    def resolution(self) -> float:
        """The standard deviation of the sharp blur."""
        return self._unit.resolution * self.width

    def share(self, loss: FloatArray | float) -> FloatArray:
        return (np.asarray(loss) - self.origin) / self.width

    def density_weights(self, loss: FloatArray | float) -> ComplexArray:
        """[..., point]: the real part of their product with a spectrum is the density at `loss`."""
        return self._unit.density_weights(self.share(loss)) / self.width

    def tail_weights(self, loss: FloatArray | float) -> ComplexArray:
        """Likewise for the probability of exceeding `loss`."""
        return self._unit.integrate(self._unit.density_weights(self.share(loss)))

    def cuts(self, spectra: ComplexArray, tails: FloatArray) -> FloatArray:
        """Roughly where each spectrum's probability of a larger loss is `tails[spectrum, level]`.

        A quantile beyond the usable part of the window comes back as the end of that part.
        """
        return self.origin + self.width * self._unit.crossings(spectra, tails)

    def quantiles(self, spectra: ComplexArray, tails: FloatArray) -> Quantiles:
        """The cuts, after a step of Newton's method."""
        unit = self._unit
        place = unit.crossings(spectra, tails)
        weights = unit.density_weights(place)
        density = np.maximum(_apply(weights, spectra), 1e-9 * tails)
        excess = _apply(unit.integrate(weights), spectra) - tails
        cut = value = place + np.clip(excess / density, -unit.step / 2, unit.step / 2)
        if self.is_sharp:
            # Tweedie's formula: the mean of a loss, given its value with normal noise added.
            deviations = -unit.deviation * _apply(weights * unit.points, spectra) / density
            value = place + unit.deviation * np.clip(deviations, -6, 6)
        return Quantiles(
            self.origin + self.width * cut, self.origin + self.width * np.maximum(value, 0)
        )

    @property
    def _unit(self) -> "_UnitWindow":
        return _unit_window(self.size, self.is_sharp, self.stretch)


class _UnitWindow:
    """A window from 0 to 1."""

    def __init__(self, size: int, is_sharp: bool, stretch: float) -> None:
        # Zero, then evenly spaced points on a line left of the imaginary axis
        self.points = np.concatenate([[0], 2j * np.pi * (np.arange(size - 1) + 0.5) - DAMPING])
        self.resolution = CUTOFF / (2 * np.pi * (size - 1))
        self.deviation = stretch * self.resolution
        half = (self.deviation * self.points) ** 2 / 2
        self._filter = 2 * np.exp(half) * (1 if is_sharp else 1 - half + half**2 / 2)
        self._filter[0] = 0

        self.step = 1 / (_OVERSAMPLING * size)
        self._places = np.arange(-3 * self.resolution, USABLE + self.step, self.step)
        self._first_weights = self.integrate(self.density_weights(self._places[0]))
        self._phases = np.exp(-self.points[1] * (self._places - self._places[0]))

    def density_weights(self, place: FloatArray) -> ComplexArray:
        return self._filter * np.exp(np.multiply.outer(-place, self.points))

    def integrate(self, density_weights: ComplexArray) -> ComplexArray:
        weights = np.empty_like(density_weights)
        weights[..., 0] = 1 / (1 + np.exp(-DAMPING))
        weights[..., 1:] = density_weights[..., 1:] / self.points[1:]
        return weights

    def crossings(self, spectra: ComplexArray, tails: FloatArray) -> FloatArray:
        """Tabulate the tail by FFT, and interpolate in the last interval that crosses the level."""
        terms, count = self._first_weights * spectra, len(self._places)
        waves = np.fft.fft(terms[:, 1:], _OVERSAMPLING * len(self.points))[:, :count]
        tail = (terms[:, :1] + waves * self._phases).real
        is_above = tail[:, None, -2::-1] > tails[:, :, None]
        is_above[:, :, -1] = True
        last, rows = count - 2 - is_above.argmax(axis=2), np.arange(len(tail))[:, None]
        above, below = tail[rows, last], tail[rows, last + 1]
        fraction = np.clip((above - tails) / np.maximum(above - below, 1e-300), 0, 1)
        return self._places[last] + self.step * fraction


_unit_window = lru_cache(_UnitWindow)


def _apply(weights: ComplexArray, spectra: ComplexArray) -> FloatArray:
    return (weights @ spectra[:, :, None])[..., 0].real
