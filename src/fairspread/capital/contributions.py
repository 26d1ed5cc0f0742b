"""Each name's expected loss at the quantile and beyond it, from the trials' transforms.

E[Lᵢ·exp(s·L)] is the loss's transform with name i's term differentiated. It inverts with the same
weights as the transform itself, so contributions add up to the measure.
"""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from fairspread.arrays import FloatArray
from fairspread.capital import loops
from fairspread.capital.book import Sector
from fairspread.capital.sampling import Sampler
from fairspread.capital.severity import ORDERS
from fairspread.capital.transform import Transform, series_terms, split
from fairspread.capital.window import ComplexArray
from fairspread.capital.workers import Workers


class _Sums(NamedTuple):
    """One replicate's sums over trials, for each event."""

    large: list[FloatArray]  # per sector, [name, event]
    by_node: FloatArray  # [sector, node, order, event], from which the small names' follow


def conditional_rates(
    transform: Transform,
    sampler: Sampler,
    spectra: ComplexArray,
    shared: ComplexArray,
    own: ComplexArray,
    workers: Workers,
) -> Iterator[FloatArray]:
    """For each sector, [name, event]: the expected loss given the event, over the loss exposure.

    An event is a row of weights on the window's points. The columns are those of `shared[event]`,
    from all replicates together, then those of `own[replicate, event]`, from each one alone.
    """
    events = np.concatenate([np.broadcast_to(shared, (len(own), *shared.shape)), own], axis=1)
    sums = workers.map(partial(_replicate_sums, transform, sampler, events), range(len(own)))

    def columns(parts: list[FloatArray]) -> FloatArray:
        pooled = np.sum([part[..., : len(shared)] for part in parts], axis=0)
        return np.concatenate([pooled, *(part[..., len(shared) :] for part in parts)], axis=-1)

    weights = columns(list((events @ spectra[:, :, None])[..., 0].real))
    for k, sector in enumerate(transform.book.sectors):
        losses = _small_names(transform, sector, columns([part.by_node[k] for part in sums]))
        large = columns([part.large[k] for part in sums])
        losses[: len(large)] = large
        yield np.divide(losses, weights, out=losses)


def _replicate_sums(
    transform: Transform, sampler: Sampler, events: ComplexArray, replicate: int
) -> _Sums:
    by_node = transform.spectrum_by_node(sampler, replicate)
    large = []
    for names, spectrum in zip(transform.large, by_node, strict=True):
        defaults = loops.divide_names(names.pds, names.on_default, spectrum)
        loops.multiply_in_place(defaults, names.size_biased)
        large.append(_real_products(defaults, events[replicate]))
    series = series_terms(transform.window)[:ORDERS, None] * events[replicate]
    small = _real_products(by_node, series.reshape(-1, transform.window.size))
    return _Sums(large, small.reshape(*by_node.shape[:2], ORDERS, -1))


def _real_products(values: FloatArray, weights: ComplexArray) -> FloatArray:
    """[..., row]: the real part of `values[..., 2, point]` times each row of `weights`."""
    length = 2 * values.shape[-1]
    return values.reshape(*values.shape[:-2], length) @ split(weights.conj()).reshape(-1, length).T


def _small_names(transform: Transform, sector: Sector, by_node: FloatArray) -> FloatArray:
    """Differentiating the cumulant series moves each cumulant onto the next lower power of s."""
    flat = by_node.reshape(len(by_node), -1)
    moments = np.stack([power @ flat for power in sector.powers(transform.grid)], axis=1)
    terms = sector.severity.terms.transpose(0, 2, 1).reshape(-1, ORDERS**2)
    by_term = terms @ moments.reshape(len(moments), ORDERS**2, -1)
    return sector.bins.combine(sector.coefficients, by_term)
