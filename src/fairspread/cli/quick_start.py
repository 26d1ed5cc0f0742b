"""Trim Python's start-up, which is most of a quote's time."""

import gc
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from fairspread.offload import second_process


class _NoPandas:
    """Arrow and DuckDB import pandas only to ask whether their arguments are data frames."""

    @staticmethod
    def find_spec(name: str, *_: object) -> None:
        if name == "pandas":
            raise ModuleNotFoundError(name, name=name)


@contextmanager
def quick_start() -> Iterator[None]:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # idle BLAS threads spin as they start
    sys.meta_path.insert(0, _NoPandas)
    gc.disable()
    try:
        with second_process(_load_kernels):
            yield
    finally:
        sys.meta_path.remove(_NoPandas)
        gc.freeze()  # so that the exit does not search every imported object for cycles
        gc.enable()


def _load_kernels() -> None:
    """Numba loads a kernel at its first call, so simulate a small book, roughly."""
    import numpy as np

    from fairspread.capital.engine import simulate_capital
    from fairspread.capital.portfolio import Portfolio, SimulationOptions
    from fairspread.settings import parse_settings

    names = np.arange(200)
    amounts, pd, loading = np.exp(names / 50), np.full(200, 0.02), np.full(200, 0.4)
    book = Portfolio(amounts, amounts, pd, loading, names % 2, names == 199, np.eye(2))
    settings = parse_settings({"capital_tolerance": "0.05"})
    simulate_capital(book, SimulationOptions.from_settings(settings))
