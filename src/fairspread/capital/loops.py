"""The compiled loops over a window's points.

Complex arrays are split into real and imaginary rows, [..., 2, point], so that the loops vectorise.
"""

import numpy as np

from fairspread.arrays import FloatArray, IntArray
from fairspread.compiled import kernel


@kernel
def transform_atoms(
    names: IntArray, losses: FloatArray, weights: FloatArray, points: np.ndarray, out: FloatArray
) -> None:
    """Add weight × exp(s × loss) to each atom's name, at each point s."""
    for atom in range(len(names)):
        name = names[atom]
        out[name, 0, 0] += weights[atom]
        value = weights[atom] * np.exp(points[1] * losses[atom])
        turn = np.exp((points[2] - points[1]) * losses[atom])
        for m in range(1, len(points)):
            out[name, 0, m] += value.real
            out[name, 1, m] += value.imag
            value *= turn


@kernel
def multiply_names(pds: FloatArray, on_default: FloatArray, table: FloatArray) -> None:
    """Fill `table[node]` with the product over names of 1 − p + p × `on_default[name]`."""
    for node in range(len(table)):
        for m in range(table.shape[2]):
            table[node, 0, m], table[node, 1, m] = 1.0, 0.0
        for name in range(len(pds)):
            p = pds[name, node]
            for m in range(table.shape[2]):
                a, b = table[node, 0, m], table[node, 1, m]
                c, d = 1 - p + p * on_default[name, 0, m], p * on_default[name, 1, m]
                table[node, 0, m], table[node, 1, m] = a * c - b * d, a * d + b * c


@kernel
def divide_names(pds: FloatArray, on_default: FloatArray, by_node: FloatArray) -> FloatArray:
    """For each name, sum `by_node` with the name's own term in it replaced by its p."""
    out = np.zeros(on_default.shape)
    for node in range(len(by_node)):
        if by_node[node, 0, 0] == 0:
            continue
        for name in range(len(pds)):
            p = pds[name, node]
            for m in range(out.shape[2]):
                a, b = by_node[node, 0, m], by_node[node, 1, m]
                c, d = 1 - p + p * on_default[name, 0, m], p * on_default[name, 1, m]
                scale = p / (c * c + d * d + 1e-300)
                out[name, 0, m] += scale * (a * c + b * d)
                out[name, 1, m] += scale * (b * c - a * d)
    return out


@kernel
def _exponential(real: float, imaginary: float) -> tuple[float, float]:
    """exp(z) as a Taylor series of z / 1024 squared ten times. The library's does not vectorise."""
    x = max(real, -60.0) / 1024
    y = (imaginary - 2 * np.pi * np.rint(imaginary * (0.5 / np.pi))) / 1024
    a, b = 1.0, 0.0
    for n in range(8, 0, -1):
        a, b = 1 + (a * x - b * y) * (1 / n), (a * y + b * x) * (1 / n)
    for _ in range(10):
        a, b = a * a - b * b, 2 * a * b
    return a, b


@kernel
def read_cumulants(
    cumulants: FloatArray, first: IntArray, along: FloatArray, across: FloatArray, stride: int
) -> FloatArray:
    """[trial, order]: `cumulants[sector, node, order]`, interpolated and summed over sectors."""
    totals = np.zeros((len(first), cumulants.shape[2]))
    for trial in range(len(first)):
        for sector in range(len(cumulants)):
            for layer in range(across.shape[1]):
                for tap in range(4):
                    node = first[trial, sector] + layer * stride + tap
                    weight = across[trial, layer] * along[trial, sector, tap]
                    for order in range(cumulants.shape[2]):
                        totals[trial, order] += weight * cumulants[sector, node, order]
    return totals


@kernel
def transform_cumulants(
    cumulants: FloatArray, weights: FloatArray, powers: FloatArray
) -> FloatArray:
    """[trial, 2, point]: weight × exp(Σ cumulant × `powers[order]`), for four cumulants."""
    out = np.empty((len(weights), 2, powers.shape[2]))
    for trial in range(len(weights)):
        k1, k2 = cumulants[trial, 0], cumulants[trial, 1]
        k3, k4 = cumulants[trial, 2], cumulants[trial, 3]
        weight = weights[trial]
        for m in range(powers.shape[2]):
            a, b = _exponential(
                k1 * powers[0, 0, m]
                + k2 * powers[1, 0, m]
                + k3 * powers[2, 0, m]
                + k4 * powers[3, 0, m],
                k1 * powers[0, 1, m]
                + k2 * powers[1, 1, m]
                + k3 * powers[2, 1, m]
                + k4 * powers[3, 1, m],
            )
            out[trial, 0, m], out[trial, 1, m] = weight * a, weight * b
    return out


@kernel
def multiply_sectors(
    tables: FloatArray,
    first: IntArray,
    along: FloatArray,
    across: FloatArray,
    stride: int,
    spectra: FloatArray,
    others: FloatArray,
) -> None:
    """Multiply each trial's spectrum by every sector's table, read at the trial's state.

    Unless `others` is empty, add to `others[sector]`, at that state, the product without the sector.
    """
    sectors, size = len(tables), spectra.shape[2]
    own, before = np.empty((sectors, 2, size)), np.empty((sectors, 2, size))
    after = np.empty((2, size))
    for trial in range(len(spectra)):
        for k in range(sectors):
            w0, w1, w2, w3 = (
                along[trial, k, 0],
                along[trial, k, 1],
                along[trial, k, 2],
                along[trial, k, 3],
            )
            for part in range(2):
                for m in range(size):
                    own[k, part, m] = 0.0
                for layer in range(across.shape[1]):
                    node, weight = first[trial, k] + layer * stride, across[trial, layer]
                    for m in range(size):
                        own[k, part, m] += weight * (
                            w0 * tables[k, node, part, m]
                            + w1 * tables[k, node + 1, part, m]
                            + w2 * tables[k, node + 2, part, m]
                            + w3 * tables[k, node + 3, part, m]
                        )
            for m in range(size):
                a, b, c, d = spectra[trial, 0, m], spectra[trial, 1, m], own[k, 0, m], own[k, 1, m]
                before[k, 0, m], before[k, 1, m] = a, b
                spectra[trial, 0, m], spectra[trial, 1, m] = a * c - b * d, a * d + b * c
        for m in range(size):
            after[0, m], after[1, m] = 1.0, 0.0
        for k in range(len(others) - 1, -1, -1):
            for m in range(size):
                a, b = after[0, m], after[1, m]
                c, d = before[k, 0, m], before[k, 1, m]
                before[k, 0, m], before[k, 1, m] = a * c - b * d, a * d + b * c
                c, d = own[k, 0, m], own[k, 1, m]
                after[0, m], after[1, m] = a * c - b * d, a * d + b * c
            for layer in range(across.shape[1]):
                for tap in range(4):
                    node = first[trial, k] + layer * stride + tap
                    weight = across[trial, layer] * along[trial, k, tap]
                    for m in range(size):
                        others[k, node, 0, m] += weight * before[k, 0, m]
                        others[k, node, 1, m] += weight * before[k, 1, m]


@kernel
def multiply_in_place(target: FloatArray, factor: FloatArray) -> None:
    for row in range(len(target)):
        for m in range(target.shape[2]):
            a, b, c, d = target[row, 0, m], target[row, 1, m], factor[row, 0, m], factor[row, 1, m]
            target[row, 0, m], target[row, 1, m] = a * c - b * d, a * d + b * c
