"""What the bank pays to fund and run its loans: its accounts, curves and premiums."""

from dataclasses import replace

from fairspread.intake import limits
from fairspread.intake.declarations import Column, Kind, Range, Rule, Series, Table
from fairspread.intake.tables import credit
from fairspread.intake.tables.common import (
    AMOUNT_OR_ZERO,
    ANY_AMOUNT,
    BANK_ID,
    BANK_ID_IS_NOT_ALL,
    POSITIVE_AMOUNT,
    UNIT_INTERVAL,
    USUAL_MARKET_RATE,
    YEARLY_RATE,
)


def _account(name: str, description: str, accepted: Range) -> Column:
    return Column(name, Kind.MONEY, description, required=True, range=accepted)


BANK_FINANCIALS = Table(
    "bank_financials",
    "Each bank's income and costs by quarter. Costs are positive.",
    needed_by="`fct_loan_returns`, unless `fee_ratio` and `cost_ratio` are set",
    columns=(
        BANK_ID,
        Column(
            "quarter",
            Kind.QUARTER,
            "The quarter, or any date in it.",
            required=True,
            hints=("period", "date"),
        ),
        _account("net_interest_income", "Interest earned less interest paid.", POSITIVE_AMOUNT),
        _account("fee_income", "Net fees and commissions.", ANY_AMOUNT),
        _account("staff_costs", "Staff costs.", AMOUNT_OR_ZERO),
        _account("administrative_costs", "Other administrative costs.", AMOUNT_OR_ZERO),
        _account("depreciation", "Depreciation and amortisation.", AMOUNT_OR_ZERO),
        Column(
            "deposit_rate",
            Kind.FRACTION,
            "Yearly rate paid on deposits.",
            range=YEARLY_RATE,
            usual=USUAL_MARKET_RATE,
            needed_by="the sample funded at the deposit rate",
        ),
        Column(
            "cost_of_equity",
            Kind.FRACTION,
            "Yearly return that shareholders require. Without it, the setting applies.",
            range=UNIT_INTERVAL,
        ),
    ),
    key=("bank_id", "quarter"),
    rules=(BANK_ID_IS_NOT_ALL,),
)

_CURVE_DATES = ("curve_date", "quote_date", "as_of_date", "observation_date", "time_period")
_TENOR = Column(
    "tenor_months",
    Kind.TENOR,
    "Months, or a label such as `1W`, `3M` or `10Y`.",
    required=True,
    range=Range(0),
    aliases=("tenor", "maturity", "data_type_fm"),
)
_TENOR_IS_IN_REACH = Rule(
    "tenor_months",
    f"tenor_months > {limits.TERM_MONTHS}",
    f"no loan runs beyond {limits.TERM_MONTHS // 12} years",
    "excluded",
)

FUNDING_CURVES = Table(
    "funding_curves",
    "The cost of funds by date and tenor.",
    needed_by="`fct_loan_returns`, unless `funding_rate` is set",
    columns=(
        Column(
            "date",
            Kind.DATE,
            "The day from which the curve holds.",
            required=True,
            aliases=_CURVE_DATES,
        ),
        _TENOR,
        Column(
            "rate",
            Kind.FRACTION,
            "Yearly rate.",
            required=True,
            range=YEARLY_RATE,
            usual=USUAL_MARKET_RATE,
            hints=("yield", "funding_rate"),
        ),
        replace(credit.CURRENCY, description="The curve's currency."),
    ),
    key=("currency", "date", "tenor_months"),
    rules=(_TENOR_IS_IN_REACH,),
    series=Series(across=("tenor_months", "date"), values=("rate",)),
)

LIQUIDITY_PREMIUMS = Table(
    "liquidity_premiums",
    "What the bank pays over the curve to borrow for a term. The most specific rows apply.",
    needed_by="the cost of funds of fixed and floating loans",
    columns=(
        _TENOR,
        Column(
            "rate",
            Kind.FRACTION,
            "Yearly premium.",
            required=True,
            range=YEARLY_RATE,
            usual=Range(-0.01, 0.05),
            aliases=("liquidity_premium", "premium"),
            hints=("spread",),
        ),
        Column(
            "date",
            Kind.DATE,
            "The day from which the row holds. Empty means always.",
            aliases=_CURVE_DATES,
            hints=("valid_from", "effective_date", "start_date"),
        ),
        replace(credit.CURRENCY, description="The loans' currency. Empty means any."),
        replace(BANK_ID, description="The lender. Empty means any.", default=None),
    ),
    key=("bank_id", "currency", "date", "tenor_months"),
    rules=(_TENOR_IS_IN_REACH,),
    series=Series(across=("tenor_months",), values=("rate",)),
    lenient=True,
)

TABLES = (BANK_FINANCIALS, FUNDING_CURVES, LIQUIDITY_PREMIUMS)
