"""What every reader is given."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from fairspread.intake import limits
from fairspread.intake.config import TableOptions
from fairspread.intake.log import FileLog


@dataclass(frozen=True)
class ReadRequest:
    """`is_known_header` tells the header from the titles above it. Cells go to `spool_path`."""

    path: Path
    spool_path: Path
    options: TableOptions
    is_known_header: Callable[[str], bool]
    log: FileLog

    def refuse_if_unpacks_too_far(self, unpacked: int, limit: int) -> None:
        by_ratio = limits.PACKING_RATIO * self.path.stat().st_size
        if unpacked > min(limit, max(by_ratio, limits.PACKING_RATIO_FROM_BYTES)):
            raise self.log.error(
                f"it unpacks to more than the limit of {limit / 1e9:g} GB, or of "
                f"{limits.PACKING_RATIO} times its own size. Split it into files in a subfolder."
            )
