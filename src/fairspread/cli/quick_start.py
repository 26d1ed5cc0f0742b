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
    import numpy as np

    import fairspread.capital.engine  # noqa: F401
    from fairspread.pricing.yields import rate_at

    rate_at(0.0, np.zeros(1), np.zeros(1))  # numba sets itself up at the first call of any kernel
