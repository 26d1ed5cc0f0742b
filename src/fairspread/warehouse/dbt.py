"""Run `dbt build` in this process, so that killing the command leaves no orphan behind."""

import shutil

from fairspread.errors import FairspreadError
from fairspread.warehouse.folders import OutputFolder, project_folder
from fairspread.warehouse.lock import claim


def run_dbt_build(out: OutputFolder, verbose: bool) -> bool:
    """Return whether the build passed. If it did not, its reasons are in `out.last_failure`."""
    claim(out)
    from dbt.cli.main import dbtRunner

    # The warehouse holds nothing that outlives a build, and dbt is quicker in an empty one.
    for leftover in out.work.glob(f"{out.warehouse.name}*"):
        shutil.rmtree(leftover) if leftover.is_dir() else leftover.unlink()
    options = {
        "--project-dir": project_folder(),
        "--profiles-dir": project_folder(),
        "--target-path": out.work / "target",
        "--log-path": out.work / "logs",
        "--log-level": "info" if verbose else "none",
        "--log-level-file": "info",
    }
    flags = [str(part) for option in options.items() for part in option]
    result = dbtRunner().invoke(["build", "--no-write-json", *flags])
    if result.exception is not None:
        raise FairspreadError(f"dbt could not run: {result.exception}")
    for node in getattr(result.result, "results", []):
        if node.node.resource_type == "operation" and node.status == "error":
            raise FairspreadError(f"could not publish: {node.message}")
    return result.success
