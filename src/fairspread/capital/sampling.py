"""Importance sampling of the systematic variables.

Trials are drawn along rays that point at large losses. Along its ray a trial follows a chosen
density; across it, the true one. Likelihood ratios undo the choice.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from scipy.special import ndtr, ndtri

from fairspread.arrays import FloatArray
from fairspread.capital.book import Book
from fairspread.capital.sobol import sobol_points

GUARD_SHARE = 0.2  # of a ray's trials, spread widely so that no likelihood ratio is huge
GUARD_WIDTH = 1.8
_DISTANCES = np.linspace(-8, 10, 2001)


@dataclass(frozen=True)
class Ray:
    direction: FloatArray
    share: float  # of the trials
    centre: float
    width: float

    @property
    def _parts(self) -> tuple[tuple[float, float, float], ...]:
        guard = (GUARD_SHARE, self.centre / 2, GUARD_WIDTH)
        return (1 - GUARD_SHARE, self.centre, self.width), guard

    @cached_property
    def _cumulative(self) -> FloatArray:
        return np.sum([s * ndtr((_DISTANCES - c) / w) for s, c, w in self._parts], axis=0)

    @cached_property
    def _frame(self) -> FloatArray:
        """A reflection that turns the first axis into the ray."""
        sign = 1.0 if self.direction[0] > 0 else -1.0
        normal = self.direction.copy()
        normal[0] += sign
        return sign * (np.outer(normal, normal) / abs(normal[0]) - np.eye(len(normal)))

    def normals(self, uniforms: FloatArray) -> FloatArray:
        across = ndtri(uniforms)
        across[:, 0] = np.interp(uniforms[:, 0], self._cumulative, _DISTANCES)
        return across @ self._frame

    def density_ratio(self, normals: FloatArray) -> FloatArray:
        """The ray's part of the sampling density, over the true density."""
        t = normals @ self.direction
        parts = [s / w * np.exp((t**2 - ((t - c) / w) ** 2) / 2) for s, c, w in self._parts]
        return self.share * (parts[0] + parts[1])


class Trials(NamedTuple):
    normals: FloatArray  # [trial, dimension], independent under the true density
    weights: FloatArray  # likelihood ratio over the replicate's number of trials


@dataclass(frozen=True)
class Sampler:
    """Independent replicates of a scrambled Sobol sequence, turned into trials."""

    rays: tuple[Ray, ...]
    key: tuple[int, ...]
    replicates: int
    size: int  # trials per replicate

    def blocks(self, replicate: int, block: int) -> Iterator[Trials]:
        for first in range(0, self.size, block):
            yield self.draw(replicate, first, min(block, self.size - first))

    def draw(self, replicate: int, first: int, count: int) -> Trials:
        dimensions = len(self.rays[0].direction)
        uniforms = sobol_points((*self.key, replicate), first, count, dimensions)
        if len(self.rays) == 1:
            normals = self.rays[0].normals(uniforms)
        else:
            normals = self._share_out(uniforms)
        ratio = np.sum([ray.density_ratio(normals) for ray in self.rays], axis=0)
        return Trials(normals, 1 / (ratio * self.size))

    def _share_out(self, uniforms: FloatArray) -> FloatArray:
        """The first coordinate picks the ray, then the distance along it."""
        edges = np.cumsum([0, *(ray.share for ray in self.rays)])
        choice = np.searchsorted(edges[1:-1], uniforms[:, 0])
        normals = np.empty(uniforms.shape)
        for position, ray in enumerate(self.rays):
            own = uniforms[choice == position]
            own[:, 0] = (own[:, 0] - edges[position]) / ray.share
            normals[choice == position] = ray.normals(own)
        return normals

    def spread(self, centre: float, width: float) -> Self:
        rays = tuple(replace(ray, centre=centre, width=width) for ray in self.rays)
        return replace(self, rays=rays)


def find_rays(book: Book, confidence: float) -> tuple[Ray, ...]:
    """The directions in which the conditional mean loss peaks, at the distance of the quantile.

    Positively correlated factors have one. Others may have several, so the search starts from
    each factor's own worst direction.
    """
    radius = float(ndtri(confidence))
    directions = np.zeros((len(book.sectors), book.dimensions))
    directions[:, : len(book.sectors)] = -book.root
    for _ in range(20 if book.dimensions > 1 else 0):
        previous, directions = (
            directions,
            _unit(_ascent(book, radius * directions) + directions / 4),
        )
        directions = directions[_distinct(directions, 0.999)]
        if directions.shape == previous.shape and np.abs(directions - previous).max() < 0.01:
            break
    losses = book.sector_cumulant(1, *book.states(radius * directions)).sum(axis=1)
    directions = directions[np.argsort(-losses, kind="stable")]
    directions = directions[_distinct(directions, 0.9)]
    return tuple(Ray(row, 1 / len(directions), 0.7 * radius, 1.3) for row in directions)


def fit_rays(rays: tuple[Ray, ...], trials: Trials, in_tail: FloatArray) -> tuple[Ray, ...]:
    """Move the rays onto the trials that reach the tail: a step of the cross-entropy method."""
    ratios = np.array([ray.density_ratio(trials.normals) for ray in rays])
    masses = ratios / ratios.sum(axis=0) * np.maximum(in_tail, 0)
    shares = masses.sum(axis=1) / masses.sum()
    kept = np.flatnonzero(shares > 1e-4)
    shares = (shares + 0.1 / len(kept)) / (shares[kept].sum() + 0.1)
    return tuple(
        _fit(rays[k], shares[k], trials.normals, masses[k] / masses[k].sum()) for k in kept
    )


def _fit(ray: Ray, share: float, normals: FloatArray, mass: FloatArray) -> Ray:
    mean = mass @ normals
    aside = mean - (mean @ ray.direction) * ray.direction
    noise = (len(mean) - 1) * (mass @ mass)  # what `aside` squared would be by chance
    trust = max(0.0, 1 - noise / max(aside @ aside, 1e-12))
    direction = _unit(max(mean @ ray.direction, 0.1) * ray.direction + trust * aside)
    distance = normals @ direction
    centre = mass @ distance
    width = 1.15 * np.sqrt(mass @ (distance - centre) ** 2)
    return Ray(direction, share, centre - 0.1, max(width, 0.4))


def _ascent(book: Book, normals: FloatArray) -> FloatArray:
    """The directions in which the conditional mean loss rises fastest."""
    factors, mixing = book.states(normals)
    here = book.sector_cumulant(1, factors, mixing)
    slope = (here - book.sector_cumulant(1, factors - 0.05, mixing)) @ book.root
    if book.copula.has_mixing:
        change = here - book.sector_cumulant(1, factors, mixing - 0.05)
        slope = np.column_stack([slope, change.sum(axis=1)])
    is_flat = np.abs(slope).sum(axis=1, keepdims=True) <= 1e-12 * here.sum(axis=1, keepdims=True)
    return _unit(np.where(is_flat, -1.0, slope))


def _distinct(directions: FloatArray, cosine: float) -> list[int]:
    alike = directions @ directions.T > cosine
    kept: list[int] = []
    for row in range(len(directions)):
        if not alike[row, kept].any():
            kept.append(row)
    return kept


def _unit(vectors: FloatArray) -> FloatArray:
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)
