"""Do the loans pay for their capital, and where do they not?"""

from fairspread.report.answers.answer import Answer
from fairspread.report.formats import counted, listed, percent, rounded_money, share
from fairspread.report.marts import Marts, Row

_WHOLE_BOOK = "bank_id = 'all' and sample = 'all'"
# By whether the excess return is negative in the short run, and in the long run.
_VERDICTS = {
    (False, False): "Yes, in both the short and the long run.",
    (False, True): "In the short run yes, but not in the long run.",
    (True, False): "Not in the short run, but in the long run yes.",
    (True, True): "No: not in the short run, nor in the long run.",
}
_PLACES = {
    "rating": "by rating in",
    "sector": "by sector in",
    "size": "by size of firm in",
    "maturity_bucket": "by maturity in",
    "bank": "by bank at",
}


def pays_for_its_capital(marts: Marts) -> Answer | None:
    short_run, long_run = _totals(marts, "exposure"), _totals(marts, "exposure_maturity")
    if not short_run:
        return None
    is_below = (short_run["excess_return"] < 0, long_run["excess_return"] < 0)
    details = [
        f"On {counted(short_run['loans'], 'loan')} of {rounded_money(short_run['amount'])}, the "
        "excess return after expected loss and all costs, capital’s included, is "
        f"{percent(short_run['excess_return'])} a year in the short run and "
        f"{percent(long_run['excess_return'])} in the long run, where long loans weigh more.",
        _shareholders(short_run["equity_return"], long_run["equity_return"]),
        _cost_cut(marts),
    ]
    return Answer(
        "Is the book priced above its cost of capital?",
        "It breaks even exactly."
        if short_run["excess_return"] == long_run["excess_return"] == 0
        else _VERDICTS[is_below],
        details,
        charts=["answer-horizons"],
        needs_attention=any(is_below),
    )


def where_underpriced(marts: Marts) -> Answer | None:
    book = _totals(marts, "exposure")
    if not book:
        return None
    question = "Where is it underpriced, and by how much?"
    if not book["underpriced_share"]:
        return Answer(question, "Nowhere: no loan has a negative excess return.", [])
    verdict = (
        f"Underpriced loans are {share(book['underpriced_share'])} of the amount lent, and fall "
        f"short by {rounded_money(book['shortfall_amount'])} a year."
    )
    details = [_largest_shortfalls(marts)]
    if book["underpriced_share"] < 1:
        details.append("Gains on the other loans are not set against the shortfall.")
    charts = ["answer-ratings", "answer-maturities"]
    return Answer(question, verdict, details, charts, needs_attention=True)


def _totals(marts: Marts, weighting: str) -> Row:
    return marts.row(f"""
        from rpt_excess_returns
        where {_WHOLE_BOOK} and dimension = 'all' and weighting = '{weighting}'
    """)


def _shareholders(short_run: float | None, long_run: float | None) -> str:
    runs = {"short run": short_run, "long run": long_run}
    known = [f"{percent(rate, 1)} in the {run}" for run, rate in runs.items() if rate is not None]
    if not known:
        return "The return on equity is undefined, as the loans’ capital is not positive."
    return f"Shareholders can expect {listed(known)}."


def _cost_cut(marts: Marts) -> str:
    cut = marts.row(f"from rpt_cost_cuts where {_WHOLE_BOOK} and weighting = 'exposure_maturity'")
    if cut.get("verdict") == "a cut closes the gap":
        return f"Operating costs {share(cut['cost_cut_share'])} lower would close the long-run gap."
    if cut.get("verdict") == "no cut is enough":
        return "No cut in operating costs would close the long-run gap."
    return ""


def _largest_shortfalls(marts: Marts) -> str:
    """The worst segment of each dimension that has more than one."""
    worst = marts.rows(f"""
        select
            dimension,
            if(dimension = 'sector', sector_label(segment), segment) as segment,
            shortfall_amount
        from rpt_excess_returns
        where {_WHOLE_BOOK} and weighting = 'exposure' and dimension in {list(_PLACES)}
        qualify
            count(*) over (partition by dimension) > 1
            and row_number() over (
                partition by dimension order by shortfall_amount desc, segment_order
            ) = 1
        order by list_position({list(_PLACES)}, dimension)
    """)
    places = [
        f"{_PLACES[row['dimension']]} “{row['segment']}” ({rounded_money(row['shortfall_amount'])})"
        for row in worst
    ]
    if not places:
        return ""
    overlap = " These groups overlap." if len(places) > 1 else ""
    return f"The shortfall is largest {listed(places)}.{overlap}"
