"""Time and memory of whole builds: `python -m benchmarks.scale FOLDER [CASE…] [--peer COMMAND]`.

`--peer` names the `fairspread` command of another release, which builds the same files in the same
run. All cases take about half an hour and 20 GB of disk, so `make bench` leaves them out.
"""

import argparse
import os
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from time import perf_counter

import duckdb
from tabulate import tabulate

from fairspread.build.publish.published import open_published
from fairspread.core.folders import OutputFolder
from fairspread.demo.folder import write_demo
from fairspread.demo.scales import SCALES

OWN_COMMAND = Path(sys.executable).with_name("fairspread")
PAPER = SCALES["paper"]
SIZES = {
    "demo": SCALES["small"],
    "tenth": replace(
        PAPER,
        firms_per_bank=PAPER.firms_per_bank // 10,
        loans=PAPER.loans // 10,
        sme_applicants=PAPER.sme_applicants // 10,
    ),
    "paper": PAPER,
    "tenfold": replace(PAPER, loans=10 * PAPER.loans),
}
TWO_LOANS = {
    "loans.csv": "loan_id,amount,origination_date,term_months,interest_rate,pd,lgd,sector\n"
    "A-1,250000,2024-03-15,60,5.1%,1.2%,40%,manufacturing\n"
    "A-2,900000,2024-04-02,120,4.2%,3.5%,35%,41.20\n",
    "fairspread.yml": "settings: {funding_rate: 3%, fee_ratio: 0.4, cost_ratio: 0.55}\n",
}
STAGES = """
    select
        case
            when kind = 'stage' then name
            when kind = 'test' then 'dbt tests'
            when name = 'sim_capital' then 'capital'
            when starts_with(name, 'calc_') then 'pricing and risk weights'
            when regexp_matches(name, '^(fit|sim)_') then 'fits'
            else 'SQL models'
        end as stage,
        sum(seconds)
    from rpt_build_timings
    semi join (from rpt_builds where is_current) using (build_id)
    where name != 'dbt'
    group by stage
    order by stage
"""
MODEL_SECONDS = """
    select name, seconds
    from rpt_build_timings
    semi join (from rpt_builds order by started_at limit 1) using (build_id)
    where kind = 'model'
"""


def build(command: Path, data: Path, out: Path) -> dict[str, float]:
    start = perf_counter()
    arguments = [command, "build", "--data", data, "--out", out]
    process = subprocess.Popen(arguments, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = perf_counter() - start
    if status:
        raise SystemExit(f"The build of {data} failed: see {out / 'last_failure'}.")
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    with open_published(OutputFolder(out)) as marts:
        stages = dict(marts.sql(STAGES).fetchall())
    cpu = usage.ru_utime + usage.ru_stime
    return {"wall s": seconds, "CPU s": cpu, "peak GB": peak_bytes / 1e9} | stages


def write_inputs(case: str, data: Path) -> None:
    """A folder that is already there is kept, so that any release's demo can be the input."""
    if data.exists():
        return
    if case in SIZES:
        write_demo(data, SIZES[case])
        return
    data.mkdir(parents=True)
    for name, text in TWO_LOANS.items():
        (data / name).write_text(text)


def next_night(data: Path, tonight: Path) -> None:
    """The same folder, but that the loans of its last day are 1% larger."""
    shutil.rmtree(tonight, ignore_errors=True)
    shutil.copytree(data, tonight)
    loans = duckdb.read_parquet(str(data / "loans.parquet"))
    loans.query(
        "loans",
        """
        select * replace (
            if(origination_date = max(origination_date) over (), amount * 1.01, amount) as amount
        )
        from loans
        """,
    ).write_parquet(str(tonight / "loans.parquet"))


def measure(case: str, folder: Path, peer: Path | None) -> dict[str, dict[str, float]]:
    data, out, peer_out = folder / case, folder / f"{case}_out", folder / f"{case}_peer"
    write_inputs(case, data)
    for earlier in (out, peer_out):
        shutil.rmtree(earlier, ignore_errors=True)
    results = {case: build(OWN_COMMAND, data, out)}
    if case == "paper":
        next_night(data, folder / "tonight")
        results["next night"] = build(OWN_COMMAND, folder / "tonight", out)
        results["unchanged"] = build(OWN_COMMAND, folder / "tonight", out)
    if peer:
        whole = build(peer, data, peer_out)["wall s"]
        for result in results.values():
            result |= {"peer's whole build, s": whole, "ratio to it": result["wall s"] / whole}
    return results


def print_steepest_models(folder: Path) -> None:
    """Those whose time grows most with ten times the loans, of those that then take a second."""
    seconds = []
    for case in ("paper", "tenfold"):
        with open_published(OutputFolder(folder / f"{case}_out")) as marts:
            seconds.append(dict(marts.sql(MODEL_SECONDS).fetchall()))
    paper, tenfold = seconds
    rows = [[name, paper[name], s, s / paper[name]] for name, s in tenfold.items() if s > 1]
    rows.sort(key=lambda row: -row[-1])
    print(
        tabulate(rows[:6], ["Model", "paper, s", "tenfold, s", "ratio"], "github", floatfmt=".1f")
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("cases", nargs="*", default=["two_loans", *SIZES])
    parser.add_argument("--peer", type=Path)
    given = parser.parse_args()
    results: dict[str, dict[str, float]] = {}
    for case in given.cases:
        results |= measure(case, given.folder, given.peer)
    figures = dict.fromkeys(figure for result in results.values() for figure in result)
    rows = [[figure, *(result.get(figure) for result in results.values())] for figure in figures]
    print(tabulate(rows, ["", *results], "github", floatfmt=".2f"))
    if {"paper", "tenfold"} <= results.keys():
        print_steepest_models(given.folder)


if __name__ == "__main__":
    main()
