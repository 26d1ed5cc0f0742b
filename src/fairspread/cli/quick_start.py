"""Trim Python's start-up, which is most of a quote's time."""

import gc
import importlib
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager


class _NoPandas:
    """Arrow and DuckDB import pandas only to ask whether their arguments are data frames."""

    @staticmethod
    def find_spec(name: str, *_: object) -> None:
        if name == "pandas":
            raise ModuleNotFoundError(name, name=name)


@contextmanager
def quick_start() -> Iterator[None]:
    sys.meta_path.insert(0, _NoPandas)
    gc.disable()
    try:
        yield
    finally:
        sys.meta_path.remove(_NoPandas)
        gc.freeze()  # so that the exit does not search every imported object for cycles
        gc.enable()


def import_meanwhile(module: str) -> None:
    """Import on another core, whenever DuckDB is at work and Python is not."""
    threading.Thread(target=importlib.import_module, args=[module]).start()
