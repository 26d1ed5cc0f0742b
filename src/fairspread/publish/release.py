"""Copy the marts out of the private warehouse, then swap them in whole."""

import shutil
import uuid
from pathlib import Path

from duckdb import DuckDBPyConnection

from fairspread.publish.outcome import BuildOutcome, Mart
from fairspread.quote.store import store_quote_inputs
from fairspread.sqltext import identifier, literal
from fairspread.warehouse.folders import OutputFolder

_KEPT = "kept_columns"


def publish(warehouse: DuckDBPyConnection, out: OutputFolder, outcome: BuildOutcome) -> None:
    staging = out.work / "release"
    shutil.rmtree(staging, ignore_errors=True)
    (staging / "parquet").mkdir(parents=True)
    database = staging / out.database.name
    # DuckDB 2's own format does not open in the 1.x clients that BI drivers embed.
    warehouse.execute(f"attach {literal(database)} as release (storage_version 'v1.0.0')")
    try:
        warehouse.execute("create schema release.marts")
        for mart in outcome.marts:
            _copy_mart(warehouse, mart, staging / "parquet" / f"{mart.name}.parquet")
        store_quote_inputs(warehouse, "release")
    finally:
        warehouse.execute("detach release")
    _swap_parquet(staging / "parquet", out)
    database.replace(out.database)


def _copy_mart(warehouse: DuckDBPyConnection, mart: Mart, parquet: Path) -> None:
    source = f"marts.{identifier(mart.name)}"
    target = f"release.{source}"
    comments, columns = dict(mart.columns), "*"
    if comments.pop(_KEPT, None) is not None:
        kept = _kept_columns(warehouse, source, mart)
        comments |= dict.fromkeys(kept.values(), "A column of the user's file, as text.")
        columns = f"* exclude ({_KEPT})" + "".join(
            f", {_KEPT}[{literal(key)}] as {identifier(name)}" for key, name in kept.items()
        )
    query = f"select {columns} from {source}"
    statements = [
        f"create table {target} as {query}",
        f"comment on table {target} is {literal(mart.description.strip())}",
        *(
            f"comment on column {target}.{identifier(name)} is {literal(text.strip())}"
            for name, text in comments.items()
        ),
        f"copy ({query}) to {literal(parquet)} (format parquet)",
    ]
    warehouse.execute(";".join(statements))


def _kept_columns(warehouse: DuckDBPyConnection, source: str, mart: Mart) -> dict[str, str]:
    """A column name for each key of the map that carries `keep` columns through the contracts."""
    keys = warehouse.sql(f"select distinct unnest(map_keys({_KEPT})) from {source} order by all")
    taken, names = set(mart.columns), {}
    for (key,) in keys.fetchall():
        name = key
        while name.lower() in taken:
            name = f"kept_{name}"
        taken.add(name.lower())
        names[key] = name
    return names


def _swap_parquet(written: Path, out: OutputFolder) -> None:
    versions = out.root / ".parquet"
    versions.mkdir(exist_ok=True)
    previous = out.parquet.resolve()
    version = written.rename(versions / uuid.uuid4().hex)
    link = written.with_name("link")
    link.symlink_to(version.relative_to(out.root))
    link.replace(out.parquet)
    # The previous version stays for a reader who is still in it.
    for old in versions.iterdir():
        if old != version and old.resolve() != previous:
            shutil.rmtree(old)
