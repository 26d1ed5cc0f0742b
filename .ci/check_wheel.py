"""Build the wheel, install it outside the checkout, and use it as a user would.

Usage: check_wheel.py UV
"""

import hashlib
import os
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
AWKWARD = 'it\'s "ours" #1 100% [a]* {{b}}'
OLD_CLIENT = "duckdb==1.1.*"
PROJECT = (
    "dbt_project.yml",
    "profiles.yml",
    "selectors.yml",
    "dbt_project",
    "expectations",
    "models",
    "python_models",
    "seeds",
)
LOANS = """\
loan_id,amount,origination_date,term_months,interest_rate,pd,sector
A,1000,2020-01-15,24,0.04,0.01,C
B,2000,2020-02-15,36,0.05,0.02,F
"""
READ_EVERYTHING = """
import duckdb, pathlib, sys
assert duckdb.__version__.startswith("1.1."), duckdb.__version__
marts = duckdb.connect(sys.argv[1] + "/fairspread.duckdb", read_only=True)
names = marts.sql("select table_name from duckdb_tables() where schema_name = 'marts'").fetchall()
for (name,) in names:
    stored = marts.execute("from read_parquet(?)", [f"{sys.argv[1]}/parquet/{name}.parquet"])
    assert stored.fetchall() == marts.sql(f"from marts.{name}").fetchall(), name
assert marts.sql("select sum(amount) from marts.fct_loan_returns").fetchall() == [(3000,)]
assert not marts.sql("from duckdb_columns() where schema_name = 'marts' and comment is null")
print(f"DuckDB {duckdb.__version__} read {len(names)} marts")
"""


def run(*command: str | Path, cwd: Path = ROOT) -> None:
    foreign = ("FAIRSPREAD_", "PYTHONPATH", "VIRTUAL_ENV")
    environment = {key: value for key, value in os.environ.items() if not key.startswith(foreign)}
    subprocess.run(command, cwd=cwd, env=environment, check=True)


def check_contents(wheel: Path) -> None:
    """The wheel holds the package and the dbt project as git knows them, and nothing else."""
    listing = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    files = subprocess.check_output([*listing, "src", *PROJECT], cwd=ROOT, text=True)
    expected = {
        name.removeprefix("src/") if name.startswith("src/") else f"fairspread/_project/{name}"
        for name in files.split("\0")
        if (ROOT / name).is_file()
    }
    with zipfile.ZipFile(wheel) as archive:
        packed = {name for name in archive.namelist() if ".dist-info/" not in name}
    if packed != expected:
        sys.exit(
            f"The wheel lacks {sorted(expected - packed)} and adds {sorted(packed - expected)}"
        )


def contents(package: Path) -> dict[Path, str]:
    """Compiled code is left out: it is a cache, made again wherever it is missing."""
    return {
        path: hashlib.sha256(path.read_bytes()).hexdigest() if path.is_file() else "folder"
        for path in package.rglob("*")
        if "__pycache__" not in path.parts
    }


def new_environment(uv: Path, folder: Path, *requirements: str | Path) -> Path:
    run(uv, "venv", "--quiet", "--python", sys.executable, folder)
    python = folder / "bin" / "python"
    run(uv, "pip", "install", "--quiet", "--native-tls", "--python", python, *requirements)
    return folder / "bin"


def main(uv: Path, scratch: Path) -> None:
    run(
        uv, "build", "--quiet", "--native-tls", "--wheel", "--python", sys.executable, "-o", scratch
    )
    [wheel] = scratch.glob("*.whl")
    check_contents(wheel)

    home = scratch / AWKWARD
    commands = new_environment(uv, home / "venv", "--constraint", "requirements.lock", wheel)
    [package] = (home / "venv").glob("lib/*/site-packages/fairspread")
    installed = contents(package)
    data = home / "my data"
    data.mkdir()
    (data / "loans.csv").write_text(LOANS)
    settings = ("--set=fee_ratio=0.5", "--set=cost_ratio=0.5", "--set=funding_rate=0.01")
    run(commands / "fairspread", "build", "--data", data.name, *settings, cwd=home)
    if changed := installed.items() ^ contents(package).items():
        sys.exit(f"The build wrote into the package: {sorted({path for path, _ in changed})}")

    old_client = new_environment(uv, scratch / "old client", OLD_CLIENT)
    run(old_client / "python", "-c", READ_EVERYTHING, "out", cwd=home)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(sys.argv[1]).absolute(), Path(temporary))
