"""From the Laplace transform of the loss back to probabilities and quantiles.

A spectrum holds E[exp(s·(L − origin))] at a window's points s. Every probability wanted is a
weighted sum of it, after L is blurred by a narrow kernel so that finitely many points suffice.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fairspread.arrays import FloatArray

ComplexArray = NDArray[np.complex128]

DAMPING = 10.0  # losses beyond the window wrap around into it, shrunk by exp(−DAMPING)
USABLE = 0.82  # the share of the window in which results hold
CUTOFF = 7.6  # the highest frequency times the blur: the kernel's transform is below 1e-10 there
_OVERSAMPLING = 4


class Blur(NamedTuple):
    """The kernel that blurs the loss.

    The smooth one has no variance or fourth moment, so it hardly changes a smooth distribution.
    The sharp one is a normal density: it is never negative, which atoms need.
    """

    is_sharp: bool
    stretch: float = 1.0

    def wider(self) -> "Blur":
        """The blur to compare with, to measure what blurring changes."""
        return Blur(self.is_sharp, 2.0 if self.is_sharp else 1.4)


class Quantiles(NamedTuple):
    """[spectrum, level]. The two differ under a sharp blur only."""

    cut: FloatArray  # the quantile of the blurred loss
    value: FloatArray  # the mean true loss there: an atom's exact place


@dataclass(frozen=True)
class Window:
    origin: float  # no loss is smaller
    width: float
    size: int  # points

    @cached_property
    def points(self) -> ComplexArray:
        """Zero, then evenly spaced points on a line left of the imaginary axis."""
        frequencies = 2 * np.pi * (np.arange(self.size - 1) + 0.5)
        return np.concatenate([[0], (1j * frequencies - DAMPING) / self.width])

    @property
    def resolution(self) -> float:
        """The standard deviation of the sharp blur."""
        return CUTOFF * self.width / (2 * np.pi * (self.size - 1))

    def share(self, loss: float) -> float:
        return (loss - self.origin) / self.width

    def density_weights(self, loss: FloatArray, blur: Blur) -> ComplexArray:
        """[..., point]: the real part of their product with a spectrum is the density at `loss`."""
        return self._filter(blur) * np.exp(np.multiply.outer(self.origin - loss, self.points))

    def tail_weights(self, loss: FloatArray, blur: Blur) -> ComplexArray:
        """Likewise for the probability of exceeding `loss`."""
        return self._integrate(self.density_weights(loss, blur))

    def quantiles(self, spectra: ComplexArray, tails: FloatArray, blur: Blur) -> Quantiles:
        """Where each spectrum's probability of a larger loss is `tails[spectrum, level]`.

        A quantile beyond the usable part of the window comes back as the end of that part.
        """
        low, cut, step = self._bracket(spectra, tails, blur)
        weights = self.density_weights(cut, blur)
        density = np.maximum(_apply(weights, spectra), 1e-9 * tails / self.width)
        excess = _apply(self._integrate(weights), spectra) - tails
        polished = np.clip(cut + excess / density, low, low + step)
        if not blur.is_sharp:
            return Quantiles(polished, polished)
        # Tweedie's formula: the mean of a loss, given its value with normal noise added.
        deviation = self.resolution * blur.stretch
        shift = -(deviation**2) * _apply(weights * self.points, spectra) / density
        value = cut + np.clip(shift, -6 * deviation, 6 * deviation)
        return Quantiles(polished, np.maximum(value, self.origin))

    def _bracket(
        self, spectra: ComplexArray, tails: FloatArray, blur: Blur
    ) -> tuple[FloatArray, FloatArray, float]:
        """Tabulate the tail by FFT, and interpolate in the last interval that crosses the level."""
        count = _OVERSAMPLING * self.size
        step, start = self.width / count, self.origin - 3 * self.resolution
        terms = self.tail_weights(np.array(start), blur) * spectra
        places = np.arange(int((USABLE * self.width + 3 * self.resolution) / step) + 2)
        waves = np.fft.fft(terms[:, 1:], count)[:, : len(places)]
        tail = (terms[:, :1] + waves * np.exp(-self.points[1] * step * places)).real
        ceiling = np.maximum.accumulate(tail[:, ::-1], axis=1)
        last = np.clip(
            (ceiling[:, None, :] > tails[:, :, None]).sum(axis=2) - 1, 0, len(places) - 2
        )
        rows = np.arange(len(tail))[:, None]
        above, below = tail[rows, last], tail[rows, last + 1]
        fraction = np.clip((above - tails) / np.maximum(above - below, 1e-300), 0, 1)
        return start + step * last, start + step * (last + fraction), step

    def _filter(self, blur: Blur) -> ComplexArray:
        half = (self.resolution * blur.stretch * self.points) ** 2 / 2
        transform = np.exp(half) * (1 if blur.is_sharp else 1 - half + half**2 / 2)
        transform[0] = 0
        return 2 / self.width * transform

    def _integrate(self, density_weights: ComplexArray) -> ComplexArray:
        weights = np.empty_like(density_weights)
        weights[..., 0] = 1 / (1 + np.exp(-DAMPING))
        weights[..., 1:] = density_weights[..., 1:] / self.points[1:]
        return weights


def _apply(weights: ComplexArray, spectra: ComplexArray) -> FloatArray:
    return (weights @ spectra[:, :, None])[..., 0].real
