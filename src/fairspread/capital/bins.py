"""Stand-ins for a factor's names, so that tables cost the same for a thousand or a million.

A name's default probability is smooth in its PD and loading, so it is interpolated from a few
stand-ins on a grid of the two.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import ndtr, ndtri

from fairspread.arrays import FloatArray, IntArray
from fairspread.capital.copula import SMALLEST_PD
from fairspread.capital.grid import Axis, Stencil
from fairspread.compiled import kernel

PROBIT_STEP = 0.1
LOADING_STEP = 0.04  # of its inverse hyperbolic tangent
FEW_NAMES = 64


@dataclass(frozen=True)
class Bins:
    pd: FloatArray  # of each stand-in
    loading: FloatArray
    index: IntArray  # [name, tap]: the stand-ins of each name
    weights: FloatArray

    @classmethod
    def of(cls, pd: FloatArray, loading: FloatArray) -> Self:
        count = len(pd)
        themselves = cls(pd, loading, np.arange(count)[:, None], np.ones((count, 1)))
        if count <= FEW_NAMES:
            return themselves
        probit = ndtri(np.clip(pd, SMALLEST_PD, 1 - SMALLEST_PD))
        probits, rows = _nodes(probit, PROBIT_STEP * np.sqrt(1 - loading.max() ** 2))
        angles, columns = _nodes(np.arctanh(loading), LOADING_STEP)
        taps = np.add.outer(
            np.arange(rows.weights.shape[1]) * len(angles), np.arange(columns.weights.shape[1])
        )
        cells = (rows.first * len(angles) + columns.first)[:, None] + taps.ravel()
        is_used = np.bincount(cells.ravel()) > 0
        if is_used.sum() >= count:
            return themselves
        row, column = np.divmod(np.flatnonzero(is_used), len(angles))
        weights = (rows.weights[:, :, None] * columns.weights[:, None, :]).reshape(count, -1)
        index = (np.cumsum(is_used) - 1)[cells]
        return cls(ndtr(probits[row]), np.tanh(angles[column]), index, weights)

    def total(self, values: FloatArray, scale: FloatArray, first: int = 0) -> FloatArray:
        """Move `values[name, column]` × `scale[name]` onto the stand-ins, from name `first` on."""
        return _scatter(self.index, self.weights, values, scale, first, len(self.pd))

    def combine(self, coefficients: FloatArray, values: FloatArray) -> FloatArray:
        """For each name, Σ `coefficients[name, term]` × its `values[stand-in, term, column]`."""
        return _gather(self.index, self.weights, coefficients, np.ascontiguousarray(values))


def _nodes(values: FloatArray, step: float) -> tuple[FloatArray, Stencil]:
    """A grid over the values, or the distinct values themselves if they are fewer."""
    axis = Axis.covering(values.min(), values.max(), step)
    distinct = np.unique(values[: 4 * axis.size])
    if len(distinct) <= axis.size:
        distinct = np.unique(values)
    if len(distinct) <= axis.size:
        return distinct, Stencil(np.searchsorted(distinct, values), np.ones((len(values), 1)))
    return axis.nodes, axis.stencil(values)


@kernel
def _scatter(
    index: IntArray,
    weights: FloatArray,
    values: FloatArray,
    scale: FloatArray,
    first: int,
    size: int,
) -> FloatArray:
    totals = np.zeros((size, values.shape[1]))
    for name in range(first, len(index)):
        for tap in range(index.shape[1]):
            target, weight = index[name, tap], weights[name, tap] * scale[name]
            for column in range(values.shape[1]):
                totals[target, column] += weight * values[name, column]
    return totals


@kernel
def _gather(
    index: IntArray, weights: FloatArray, coefficients: FloatArray, values: FloatArray
) -> FloatArray:
    combined = np.zeros((len(index), values.shape[2]))
    for name in range(len(index)):
        for tap in range(index.shape[1]):
            source = index[name, tap]
            for term in range(values.shape[1]):
                weight = weights[name, tap] * coefficients[name, term]
                for column in range(values.shape[2]):
                    combined[name, column] += weight * values[source, term, column]
    return combined
