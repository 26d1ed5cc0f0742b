"""Can the data be trusted?"""

from textwrap import shorten

from fairspread.report.answers.answer import Answer
from fairspread.report.formats import counted, listed
from fairspread.report.marts import Marts

_MOST_WARNINGS = 3


def can_be_trusted(marts: Marts) -> Answer:
    checks = marts.row("""
        select
            count(*) as total,
            count(*) filter (where status = 'info') as remarks,
            coalesce(
                list(coalesce(message, check_name) order by status, failing_count desc, message)
                filter (where status in ('warning', 'error')),
                []
            ) as warnings
        from rpt_data_quality
    """)
    warnings, total = checks["warnings"], counted(checks["total"], "check")
    if warnings:
        verdict = f"With care: {len(warnings):,} of {total} gave a warning."
    elif checks["remarks"]:
        verdict = f"None of {total} gave a warning, and {checks['remarks']:,} left a remark."
    else:
        verdict = f"The data passed {'its' if checks['total'] == 1 else 'all'} {total}."
    return Answer(
        "Can the data be trusted?",
        verdict,
        [_rows(marts), _illustrative(marts)],
        warnings=_first(warnings),
        needs_attention=bool(warnings),
    )


def _first(warnings: list[str]) -> list[str]:
    shown = [shorten(text, 400, placeholder=" …") for text in warnings[:_MOST_WARNINGS]]
    more = len(warnings) - len(shown)
    return [*shown, f"and {more:,} more"] if more else shown


def _rows(marts: Marts) -> str:
    rows = marts.row("""
        select
            sum(rows_read) as read,
            sum(rows_used) as used,
            sum(rows_rejected) as rejected,
            sum(rows_excluded) as excluded
        from rpt_input_tables
    """)
    if not rows["read"]:
        return "No row was read."
    if rows["used"] == rows["read"]:
        return f"Every row read was used, {rows['read']:,} in all."
    unused = {"rejected as unusable": rows["rejected"], "left out on purpose": rows["excluded"]}
    parts = [f"{count:,} {fate}" for fate, count in unused.items() if count]
    read = counted(rows["read"], "row")
    return f"Of {read} read, the build used {rows['used']:,}, with {listed(parts)}."


def _illustrative(marts: Marts) -> str:
    found = marts.row("""
        select
            list(distinct split_part(name, '.', 1)) filter (where kind != 'setting') as tables,
            count(*) filter (where kind = 'setting') as settings
        from rpt_assumptions
        where is_illustrative
    """)
    names = [name.replace("_", " ").replace("lgd", "LGD") for name in sorted(found["tables"] or [])]
    if found["settings"]:
        names.append(counted(found["settings"], "setting"))
    if not names:
        return "No assumption is an illustrative default."
    return (
        f"Illustrative defaults, which rest on no source, stand in for {listed(names, 12)}. "
        "Replace those that bear on your results before you rely on them."
    )
