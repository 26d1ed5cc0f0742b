"""Evenly spaced nodes, and cubic interpolation between them."""

from dataclasses import dataclass
from math import ceil
from typing import NamedTuple, Self

import numpy as np

from fairspread.arrays import FloatArray, IntArray
from fairspread.compiled import kernel


class Stencil(NamedTuple):
    """For each value, the first of some adjacent nodes, and their weights on a last axis."""

    first: IntArray
    weights: FloatArray


class States(NamedTuple):
    """Where some trials lie on a grid."""

    first: IntArray  # [sector, trial]: the lowest node of the stencil
    along: FloatArray  # [sector, trial, 4]: the weights of factor nodes
    across: FloatArray  # [trial, layer]: the weights of layers
    stride: int  # nodes in a layer

    def read(self, tables: FloatArray) -> FloatArray:
        """[sector, trial, column], from `tables[sector, node, column]`."""
        return _read_tables(np.ascontiguousarray(tables), *self)


@dataclass(frozen=True)
class Axis:
    start: float
    step: float
    size: int

    @classmethod
    def covering(cls, low: float, high: float, step: float) -> Self:
        """Nodes with one to spare at each end, as a cubic needs."""
        return cls(low - step, step, max(ceil((high - low) / step), 1) + 3)

    @property
    def nodes(self) -> FloatArray:
        return self.start + self.step * np.arange(self.size, dtype=np.float64)

    def stencil(self, values: FloatArray) -> Stencil:
        """Values outside the covered range count as its ends."""
        if self.size == 1:
            return Stencil(np.zeros(values.shape, np.int64), np.ones((*values.shape, 1)))
        first, weights = _cubic((values.ravel() - self.start) / self.step, self.size)
        return Stencil(first.reshape(values.shape), weights.reshape(*values.shape, 4))


@dataclass(frozen=True)
class Grid:
    """The states of one factor at which functions are tabulated.

    Under the t copula there is a layer of factor nodes for each node of the mixing variable.
    Nodes are numbered layer by layer.
    """

    factor: Axis
    mixing: Axis

    @property
    def size(self) -> int:
        return self.factor.size * self.mixing.size

    def locate(self, factors: FloatArray, mixing: FloatArray) -> States:
        """Of `factors[sector, trial]` and `mixing[trial]`."""
        along, across = self.factor.stencil(factors), self.mixing.stencil(mixing)
        first = along.first + self.factor.size * across.first
        return States(first, along.weights, across.weights, self.factor.size)


@kernel
def _cubic(positions: FloatArray, size: int) -> tuple[IntArray, FloatArray]:
    first = np.empty(len(positions), np.int64)
    weights = np.empty((len(positions), 4))
    for row in range(len(positions)):
        position = min(max(positions[row], 1.0), size - 2.0)
        below = min(int(position), size - 3)
        x = position - below
        first[row] = below - 1
        weights[row, 0] = -x * (x - 1) * (x - 2) / 6
        weights[row, 1] = (x + 1) * (x - 1) * (x - 2) / 2
        weights[row, 2] = -(x + 1) * x * (x - 2) / 2
        weights[row, 3] = (x + 1) * x * (x - 1) / 6
    return first, weights


@kernel
def _read_tables(
    tables: FloatArray, first: IntArray, along: FloatArray, across: FloatArray, stride: int
) -> FloatArray:
    values = np.zeros((len(tables), len(across), tables.shape[2]))
    for sector in range(len(tables)):
        for trial in range(len(across)):
            for column in range(tables.shape[2]):
                total = 0.0
                for layer in range(across.shape[1]):
                    node, weight = first[sector, trial] + layer * stride, across[trial, layer]
                    for tap in range(4):
                        total += (
                            weight * along[sector, trial, tap] * tables[sector, node + tap, column]
                        )
                values[sector, trial, column] = total
    return values
