"""Which files were written from which marts, so that a reused mart need not be written again."""

import hashlib
from contextlib import suppress
from pathlib import Path

from fairspread.build.publish.formats import FORMAT_VERSION
from fairspread.build.publish.mart_copy import MartCopy
from fairspread.core.folders import OutputFolder


class Receipts:
    def __init__(self, out: OutputFolder) -> None:
        self._path = out.work / "receipts.txt"
        self._earlier: list[str] = []
        self._new: list[str] = []
        with suppress(OSError):
            self._earlier = self._path.read_text("ascii", errors="replace").split()

    def vouch_for(self, file: Path, copy: MartCopy) -> bool:
        """Whether the file holds just this, and nobody has changed it."""
        return copy.mart.is_reused and file.is_file() and _receipt(file, copy) in self._earlier

    def add(self, file: Path, copy: MartCopy) -> None:
        self._new.append(_receipt(file, copy))

    def save(self) -> None:
        self._path.write_text("\n".join(self._new), "ascii")


def _receipt(file: Path, copy: MartCopy) -> str:
    status = file.stat()
    facts = [copy.mart.stamp, copy.as_table("marts"), FORMAT_VERSION]
    return hashlib.sha256(repr([*facts, status.st_size, status.st_mtime_ns]).encode()).hexdigest()
