"""Exact answers for books with whole-number losses, by convolution and quadrature.

Nothing here is simulated, smoothed or shared with the engine. Sector k's factor is
b_k·G + √(1 − b_k²)·its own normal, so sectors are independent given G and the t copula's scale.
"""

from dataclasses import dataclass

import numba
import numpy as np
from scipy import signal, stats

_NOT_DENORMAL = 1e-100  # arithmetic on denormal numbers is slow


@dataclass(frozen=True)
class Exact:
    value_at_risk: float
    expected_shortfall: float
    loss_at_var: np.ndarray
    loss_in_tail: np.ndarray
    cumulative: np.ndarray

    def quantiles(self, levels):
        assert self.cumulative[-1] >= np.max(levels), "raise `limit`"
        return np.searchsorted(self.cumulative, levels)


def solve(book, global_loadings, limit, confidence=0.999, degrees=None, dispersion=None, step=0.15):
    """`limit` is the largest loss to follow; it must exceed every quantile asked for."""
    factor = np.arange(-7.0, 7.0, step)
    common = factor[:: max(round(0.15 / step), 1)] if len(global_loadings) > 1 else np.zeros(1)
    common_weights = stats.norm.pdf(common) / stats.norm.pdf(common).sum()
    sectors = [
        _Sector(book, k, factor, common, b if len(global_loadings) > 1 else 0, degrees, dispersion)
        for k, b in enumerate(global_loadings)
    ]
    scales = _scales(degrees)
    given = [[sector.losses(scale, limit) for sector in sectors] for scale, _ in scales]
    mass = sum(w * common_weights @ _convolve(g) for g, (_, w) in zip(given, scales, strict=True))
    cumulative = np.cumsum(mass)
    var = int(np.searchsorted(cumulative, confidence))
    assert var <= limit, "raise `limit`"

    at, up_to = np.zeros((2, len(book.pd)))
    for parts, (scale, weight) in zip(given, scales, strict=True):
        parts = [part[:, : var + 1] for part in parts]
        for k, sector in enumerate(sectors):
            nothing = np.eye(1, var + 1).repeat(len(common), axis=0)
            others = _convolve([nothing, *parts[:k], *parts[k + 1 :]])
            others = sector.mixing.T @ (weight * common_weights[:, None] * others)
            at[sector.names] += sector.parts(scale, others[:, ::-1].copy())
            up_to[sector.names] += sector.parts(scale, others.cumsum(axis=1)[:, ::-1].copy())
    at /= mass[var]
    beyond = book.loss_exposure * book.pd - up_to
    tail = (beyond + at * (cumulative[var] - confidence)) / (1 - confidence)
    return Exact(var, tail.sum(), at, tail, cumulative)


class _Sector:
    def __init__(self, book, k, factor, common, b, degrees, dispersion):
        self.names = np.flatnonzero(book.factor == k)
        self.factor, self.loading = factor, book.loading[self.names]
        self.threshold = (stats.t(degrees) if degrees else stats.norm).ppf(book.pd[self.names])
        self.mixing = stats.norm.pdf(factor, b * common[:, None], np.sqrt(1 - b * b))
        self.mixing /= self.mixing.sum(axis=1, keepdims=True)
        atoms = [_severity(book.exposure[i], book.loss_exposure[i], dispersion) for i in self.names]
        starts = np.cumsum([0, *(len(losses) for losses, _ in atoms)])
        self.atoms = (starts, *map(np.concatenate, zip(*atoms, strict=True)))

    def pds(self, scale):
        barrier = self.threshold * scale - self.loading * self.factor[:, None]
        return stats.norm.cdf(barrier / np.sqrt(1 - self.loading**2))

    def losses(self, scale, limit):
        rows, tables = np.empty((2, limit + 1)), []
        for pds in self.pds(scale):
            _add_names(pds, *self.atoms, rows)
            tables.append(rows[len(pds) % 2].copy())
        return self.mixing @ np.array(tables)

    def parts(self, scale, values):
        """E[Lᵢ × `values[node, the sector's loss]`], summed over nodes."""
        rows, total = np.empty((len(self.names) + 1, values.shape[1])), 0
        for pds, value in zip(self.pds(scale), values, strict=True):
            _add_names(pds, *self.atoms, rows)
            total += _parts(pds, *self.atoms, rows, value)
        return total


def _scales(degrees):
    if degrees is None:
        return [(1.0, 1.0)]
    logs = np.linspace(*np.log(stats.chi2(degrees).ppf([1e-9, 1 - 1e-7])), 40)
    weights = stats.chi2(degrees).pdf(np.exp(logs)) * np.exp(logs)
    return list(zip(np.sqrt(np.exp(logs) / degrees), weights / weights.sum(), strict=True))


def _severity(exposure, mean, dispersion):
    """A beta loss is shared between its two nearest whole numbers, which keeps its mean."""
    if dispersion is None:
        return np.array([round(mean)]), np.ones(1)
    a = mean / exposure * (1 / dispersion - 1)
    b = 1 / dispersion - 1 - a
    x = np.arange(-1, round(exposure) + 2)
    shortfall = x * stats.beta.cdf(x / exposure, a, b) - mean * stats.beta.cdf(
        x / exposure, a + 1, b
    )
    return x[1:-1], np.diff(shortfall, 2)


def _convolve(parts):
    total = parts[0]
    for part in parts[1:]:
        total = signal.fftconvolve(total, part, axes=1)[:, : part.shape[1]]
    return total


@numba.njit
def _add_names(pds, starts, losses, weights, rows):
    """Row i, counted round and round, becomes the loss distribution of the first i names."""
    for x in range(rows.shape[1]):
        rows[0, x] = x == 0
    for i in range(len(pds)):
        before, after, survival = rows[i % len(rows)], rows[(i + 1) % len(rows)], 1 - pds[i]
        for x in range(len(after)):
            after[x] = survival * before[x] + _NOT_DENORMAL
        for atom in range(starts[i], starts[i + 1]):
            shifted, p = after[losses[atom] :], pds[i] * weights[atom]
            for x in range(len(shifted)):
                shifted[x] += p * before[x]


@numba.njit(fastmath={"reassoc"})
def _parts(pds, starts, losses, weights, rows, value):
    parts = np.zeros(len(pds))
    for i in range(len(pds) - 1, -1, -1):
        before, earlier, survival = rows[i], np.empty(len(value)), 1 - pds[i]
        for x in range(len(value)):
            earlier[x] = survival * value[x] + _NOT_DENORMAL
        for atom in range(starts[i], starts[i + 1]):
            shifted, p, total = value[losses[atom] :], pds[i] * weights[atom], 0.0
            for x in range(len(shifted)):
                earlier[x] += p * shifted[x]
                total += before[x] * shifted[x]
            parts[i] += p * losses[atom] * total
        value = earlier
    return parts
