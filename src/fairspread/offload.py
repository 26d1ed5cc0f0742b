"""Call compiled numerics by name: here, or in a second process that loaded them meanwhile.

Loading numba and its kernels takes about a second. A build does not notice. A quote would, so it
has a second core do that while the first runs its SQL.
"""

import importlib
import multiprocessing
import os
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from typing import Any

from fairspread.errors import FairspreadError

_second_process: list[ProcessPoolExecutor] = []


def available_cores() -> int:
    """The cores this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def call(module: str, function: str, *arguments: Any) -> Any:
    if _second_process:
        return _second_process[0].submit(_call, module, function, *arguments).result()
    return _call(module, function, *arguments)


@contextmanager
def second_process(warm_up: Callable[[], None]) -> Iterator[None]:
    """Have `call` use a second process, which first runs `warm_up`."""
    # Forking is safe only before any library has started threads of its own.
    if threading.active_count() > 1 or "numpy" in sys.modules or available_cores() == 1:
        yield
        return
    others = set(multiprocessing.active_children())
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork"), _end_with_parent) as process:
        process.submit(warm_up)
        _second_process.append(process)
        try:
            yield
        except FairspreadError:
            for child in set(multiprocessing.active_children()) - others:
                child.kill()  # a refusal need not wait for the warm-up
            raise
        finally:
            _second_process.clear()


def _end_with_parent() -> None:
    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _call(module: str, function: str, *arguments: Any) -> Any:
    return getattr(importlib.import_module(module), function)(*arguments)
