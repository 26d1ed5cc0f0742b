"""The Laplace transform of a book's loss in each trial, with no default ever drawn.

Given the factors, defaults are independent, so the transform is a product over names, and each
sector's part of it depends on one factor only. It is tabulated once: exactly for names that are
large beside the window's resolution, and by four cumulants for the rest.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from fairspread.arrays import FloatArray
from fairspread.capital import loops
from fairspread.capital.book import Book, Sector
from fairspread.capital.grid import Grid
from fairspread.capital.sampling import Sampler, Trials
from fairspread.capital.severity import ORDERS
from fairspread.capital.window import ComplexArray, Window

LARGE = 0.25  # a name is large if it can lose more than this many resolutions
FORGOTTEN = 4  # damping leaves no trace of a loss this many windows away
BLOCK_VALUES = 2**16  # trials × points held at once
MOST_TABLE_VALUES = 2**23
MOST_PRODUCTS = 2**28
_NO_TABLES = np.empty((0, 0, 0, 0))


@dataclass(frozen=True)
class LargeNames:
    """A sector's first names."""

    pds: FloatArray  # [name, node]
    on_default: FloatArray  # [name, 2, point]: E[exp(s·X)] of the loss on default X
    size_biased: FloatArray  # likewise E[X·exp(s·X)] / E[X]

    @classmethod
    def of(cls, sector: Sector, pds: FloatArray, window: Window) -> Self:
        names, losses, weights = sector.severity.atoms(
            len(pds), window.resolution, FORGOTTEN * window.width + window.origin
        )
        size_biased = on_default = np.zeros((len(pds), 2, window.size))
        loops.transform_atoms(names, losses, weights, window.points, on_default)
        if sector.severity.concentration is not None:
            size_biased = np.zeros_like(on_default)
            weights = weights * losses / sector.severity.mean[names]
            loops.transform_atoms(names, losses, weights, window.points, size_biased)
            size_biased[:, 0, 0] = 1  # also where atoms were moved to the limit
        return cls(pds, on_default, size_biased)


@dataclass(frozen=True)
class Transform:
    book: Book
    window: Window
    grid: Grid
    large: tuple[LargeNames, ...]
    tables: FloatArray  # [sector, node, 2, point]: the large names' transform
    cumulants: FloatArray  # [sector, node, order]: of the other names

    @classmethod
    def of(cls, book: Book, window: Window) -> Self:
        pds = _large_pds(book, window, book.grid)
        grid = _fine_enough(book, window, pds)
        if grid != book.grid:
            pds = _large_pds(book, window, grid)
        pairs = list(zip(book.sectors, pds, strict=True))
        large = tuple(LargeNames.of(sector, own, window) for sector, own in pairs)
        tables = np.empty((len(large), grid.size, 2, window.size))
        for names, table in zip(large, tables, strict=True):
            loops.multiply_names(names.pds, names.on_default, table)
        cumulants = np.array([sector.cumulants(grid, first=len(own)) for sector, own in pairs])
        return cls(book, window, grid, large, tables, cumulants)

    def of_trials(self, trials: Trials, others: FloatArray = _NO_TABLES) -> FloatArray:
        """[trial, 2, point]: each trial's transform, times its weight."""
        states = self.grid.locate(*self.book.states(trials.normals))
        cumulants = states.read(self.cumulants).sum(axis=0)
        cumulants[:, :2] = np.maximum(cumulants[:, :2], 0)  # a cubic can dip below zero
        cumulants[:, 0] -= self.window.origin
        series = split(self.window.series[1:]).reshape(ORDERS, -1)
        spectra = (cumulants @ series).reshape(len(cumulants), 2, -1)
        loops.exponentiate(spectra, trials.weights)
        loops.multiply_sectors(self.tables, *states, spectra, others)
        return spectra

    def spectrum(
        self, sampler: Sampler, replicate: int, others: FloatArray = _NO_TABLES
    ) -> ComplexArray:
        """One replicate's estimate of the loss's transform."""
        blocks = sampler.blocks(replicate, max(BLOCK_VALUES // self.window.size, 128))
        return join(np.sum([self.of_trials(block, others).sum(axis=0) for block in blocks], axis=0))

    def spectrum_by_node(self, sampler: Sampler, replicate: int) -> tuple[ComplexArray, FloatArray]:
        """That estimate, and [sector, node, 2, point]: its parts by the state of each factor."""
        by_node = np.zeros(self.tables.shape)
        spectrum = self.spectrum(sampler, replicate, by_node)
        for own, table in zip(by_node, self.tables, strict=True):
            loops.multiply_in_place(own, table)
        return spectrum, by_node


def is_affordable(book: Book, window: Window) -> bool:
    return _room(book, window) >= 1


def _room(book: Book, window: Window) -> float:
    """How many times the window's tables fit the limits on memory and time."""
    large = sum(sector.count_above(LARGE * window.resolution) for sector in book.sectors)
    per_table = min(MOST_TABLE_VALUES / len(book.sectors), MOST_PRODUCTS / max(large, 1))
    return per_table / (book.grid.size * window.size)


def split(values: ComplexArray) -> FloatArray:
    parts = np.empty((*values.shape[:-1], 2, values.shape[-1]))
    parts[..., 0, :], parts[..., 1, :] = values.real, values.imag
    return parts


def join(values: FloatArray) -> ComplexArray:
    return values[..., 0, :] + 1j * values[..., 1, :]


def _large_pds(book: Book, window: Window, grid: Grid) -> list[FloatArray]:
    counts = [sector.count_above(LARGE * window.resolution) for sector in book.sectors]
    return [
        book.copula.tabulate(sector.pd[:count], sector.loading[:count], grid)
        for sector, count in zip(book.sectors, counts, strict=True)
    ]


def _fine_enough(book: Book, window: Window, pds: list[FloatArray]) -> Grid:
    """A grid on which the large names' loss distributions at neighbouring nodes overlap."""
    shape = (-1, book.grid.mixing.size, book.grid.factor.size)
    losses = [sector.severity.mean[: len(p)] for sector, p in zip(book.sectors, pds, strict=True)]
    mean = np.reshape([w @ p for w, p in zip(losses, pds, strict=True)], shape)
    variance = np.reshape([w**2 @ (p - p * p) for w, p in zip(losses, pds, strict=True)], shape)
    variance = np.where(
        mean < window.origin + window.width, variance + window.resolution**2, np.inf
    )
    along = np.diff(mean, axis=2, prepend=mean[:, :, :1])
    across = np.diff(mean, axis=1, prepend=mean[:, :1])
    # Across layers, the spread of the factor itself helps to close the gaps.
    gaps = along**2 / variance, across**2 / (variance + (along / book.grid.factor.step) ** 2 / 4)
    finer = np.clip(np.ceil(np.sqrt([gap.max() for gap in gaps]) / 1.3), 1, 8)
    while finer.prod() > max(_room(book, window), 1):
        finer[finer.argmax()] -= 1
    return book.copula.grid(book.grid.factor.step / finer[0], book.grid.mixing.step / finer[1])
