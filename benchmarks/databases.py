"""Reading from and publishing to PostgreSQL: `python -m benchmarks.databases FOLDER [SIZE]`.

SIZE is one of `benchmarks.scale`, by default `paper`. It starts a server of its own with
PostgreSQL's default settings, and at paper scale needs about 15 GB of disk.
"""

import os
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from statistics import median
from time import perf_counter

import duckdb
import yaml
from adbc_driver_postgresql import dbapi
from tabulate import tabulate

from benchmarks.scale import OWN_COMMAND, SIZES, build
from fairspread.build.publish.outcome import Mart
from fairspread.build.publish.postgres.load import load_marts
from fairspread.build.publish.published import open_published
from fairspread.build.reuse import content_digest
from fairspread.core.folders import OutputFolder, project_folder
from fairspread.core.sqltext import literal
from fairspread.demo.folder import write_demo
from fairspread.intake.databases.options import ConnectionOptions
from tests.databases.server import Server, programs, running_server

VARIABLE = "FAIRSPREAD_BENCHMARK_URL"
ROUNDS = 3


def move_to_server(files: Path, folder: Path, server: Server) -> None:
    """Make `folder` an input folder that reads each table of `files` from the server."""
    config = yaml.safe_load((files / "fairspread.yml").read_text())
    config |= {"connections": {"core": {"url_env": VARIABLE}}, "tables": {}}
    with dbapi.connect(server.url(), autocommit=True) as target, target.cursor() as cursor:
        for path in [*files.glob("*.csv"), *files.glob("*.parquet")]:
            cursor.adbc_ingest(path.stem, duckdb.sql(f"from {literal(path)}").to_arrow_reader())
            config["tables"][path.stem] = {"connection": "core", "table": path.stem}
    with server.connect() as connection:
        connection.execute("vacuum analyze")
    folder.mkdir(exist_ok=True)
    (folder / "fairspread.yml").write_text(yaml.safe_dump(config))


def time_reading(files: Path, folder: Path, server: Server) -> Path:
    move_to_server(files, folder / "from_server", server)
    results, digests = {}, []
    for name, data in {"files": files, "PostgreSQL": folder / "from_server"}.items():
        shutil.rmtree(folder / "out", ignore_errors=True)
        results[name] = build(OWN_COMMAND, data, folder / "out")
        digests.append(digest_of_marts(folder / "out"))
    rows = [[name, each["wall s"], each["peak GB"]] for name, each in results.items()]
    print(tabulate(rows, ["Build from", "wall s", "peak GB"], "github", floatfmt=".1f"))
    print(f"PostgreSQL adds {rows[1][1] / rows[0][1] - 1:.0%}")
    differing = [name for name in digests[0] if digests[0][name] != digests[1][name]]
    print(f"Of {len(digests[0])} marts, these differ: {', '.join(differing)}\n")
    return folder / "out"


def digest_of_marts(out: Path) -> dict[str, str]:
    with open_published(OutputFolder(out)) as marts:
        names = [name for (name,) in marts.sql("show tables").fetchall()]
        return {name: content_digest(marts, name) for name in names}


def time_publishing(out: Path, folder: Path, server: Server) -> None:
    """The peer is psql, copying ready CSV files into empty tables in one transaction."""
    with open_published(OutputFolder(out)) as published, server.connect() as connection:
        grains = grain_of_marts()
        names = [name for (name,) in published.sql("show tables").fetchall()]
        marts = [Mart(name=n, description="", columns={}, grain=grains.get(n, [])) for n in names]

        def publish() -> None:
            load_marts(published, marts, "benchmark", ConnectionOptions(url_env=VARIABLE), "ours")

        publish()
        for name in names:
            published.execute(f"copy {name} to {literal(folder / f'{name}.csv')} (header false)")
        runs = {"fairspread": publish}
        for schema, like in {"plain": "", "keyed": "including indexes"}.items():
            connection.execute(f"create schema {schema}")
            for name in names:
                connection.execute(f"create table {schema}.{name} (like ours.{name} {like})")
            runs[f"COPY, {schema} tables"] = psql_copy(schema, names, folder, server)
        seconds: dict[str, list[float]] = {name: [] for name in runs}
        for _ in range(ROUNDS):
            for name, run in runs.items():
                connection.execute("checkpoint")
                start = perf_counter()
                run()
                seconds[name].append(perf_counter() - start)
        count = sum(published.sql(f"select count(*) from {n}").fetchall()[0][0] for n in names)
    ours = median(seconds["fairspread"])
    rows = [[name, median(each), ours / median(each)] for name, each in seconds.items()]
    headers = [f"Loading {count:,} rows", "median s", "fairspread over this"]
    print(tabulate(rows, headers, "github", floatfmt=".2f"))


def grain_of_marts() -> dict[str, list[str]]:
    return {
        mart["name"]: test["unique_grain"]["arguments"]["columns"]
        for path in (project_folder() / "models" / "marts").rglob("*.yml")
        for mart in yaml.safe_load(path.read_text(encoding="utf-8")).get("models", [])
        for test in mart.get("data_tests", [])
        if "unique_grain" in test
    }


def psql_copy(schema: str, names: list[str], folder: Path, server: Server) -> Callable[[], object]:
    script = "".join(
        f"truncate {schema}.{name};\n\\copy {schema}.{name} from '{name}.csv' csv\n"
        for name in names
    )
    command = [programs() / "psql", "-1qX", "-v", "ON_ERROR_STOP=1", "-f", "-", server.url()]
    return lambda: subprocess.run(command, input=script, text=True, cwd=folder, check=True)


def main(folder: Path, size: str = "paper") -> None:
    write_demo(folder / size, SIZES[size])
    with running_server() as server:
        os.environ[VARIABLE] = server.url()
        time_publishing(time_reading(folder / size, folder, server), folder, server)


if __name__ == "__main__":
    main(Path(sys.argv[1]).absolute(), *sys.argv[2:])
