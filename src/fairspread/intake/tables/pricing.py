"""Loans to price, and the samples of them that the reports compare."""

from dataclasses import replace

from fairspread.intake import limits
from fairspread.intake.declarations import (
    CONTENT_ID,
    Column,
    Fill,
    Kind,
    Range,
    Rule,
    Table,
)
from fairspread.intake.tables import contracts, credit, funding
from fairspread.intake.tables.book import BORROWER_ATTRIBUTES, LOAN_ID_HINTS
from fairspread.intake.tables.common import (
    BANK_ID,
    BANK_ID_IS_NOT_ALL,
    BORROWER_ID,
    INTEREST_RATE,
    LGD,
    POSITIVE_AMOUNT,
    TERM,
    UPFRONT_FEE,
    USUAL_MARKET_RATE,
    YEARLY_RATE,
    is_not_a_total,
)

LOANS = Table(
    "loans",
    "The loans to price, one row each.",
    needed_by="`fct_loan_returns` and the reports on it",
    columns=(
        Column("loan_id", Kind.IDENTIFIER, "The loan.", default=CONTENT_ID, hints=LOAN_ID_HINTS),
        BANK_ID,
        replace(BORROWER_ID, required=False, default=Fill("loan_id", "the loan_id")),
        Column(
            "amount",
            Kind.MONEY,
            "Principal at origination.",
            required=True,
            range=POSITIVE_AMOUNT,
            hints=("principal", "loan_amount", "notional", "nominal", "gross_approval", "balance"),
        ),
        Column(
            "origination_date",
            Kind.DATE,
            "The day on which the loan starts.",
            required=True,
            hints=("start_date", "inception_date", "approval_date", "issue_date", "value_date"),
        ),
        Column(
            "maturity_date",
            Kind.DATE,
            "The day of the last payment. It wins over `term_months`.",
            default=Fill(
                "(origination_date + to_months(term_months))::date", "origination plus term_months"
            ),
            hints=("maturity", "end_date", "expiry_date"),
        ),
        Column(
            "term_months",
            Kind.MONTHS,
            "Months from origination to maturity.",
            range=TERM,
            hints=("term", "tenor", "term_in_months", "duration"),
        ),
        Column(
            "rate_type",
            Kind.CHOICE,
            "Whether the coupon follows a reference rate.",
            default="fixed",
            choices={
                "fixed": ("fix", "fixed rate"),
                "floating": ("float", "variable", "floating rate", "variable rate", "adjustable"),
            },
            hints=("interest_rate_type", "interest_type", "fixed_or_variable"),
        ),
        replace(INTEREST_RATE, description="Yearly coupon. A floating loan's `spread` wins."),
        Column(
            "spread",
            Kind.FRACTION,
            "A floating loan's margin over its reference rate.",
            range=YEARLY_RATE,
            usual=USUAL_MARKET_RATE,
            hints=("margin",),
        ),
        Column(
            "reference_tenor_months",
            Kind.MONTHS,
            "Tenor of a floating loan's reference rate.",
            default=Fill(
                "coalesce(nullif(payment_frequency_months, 0), 12)",
                "the payment frequency, or 12 if that is 0",
            ),
            range=Range(0, limits.TERM_MONTHS),
        ),
        Column(
            "reference_floor",
            Kind.FRACTION,
            "Floor under the reference rate.",
            range=YEARLY_RATE,
            usual=USUAL_MARKET_RATE,
            hints=("floor",),
        ),
        Column(
            "amortisation",
            Kind.CHOICE,
            "How the principal is repaid.",
            default="annuity",
            choices={
                "annuity": ("french", "level payment"),
                "linear": ("straight line", "equal principal", "constant principal"),
                "bullet": ("interest only", "at maturity"),
            },
            aliases=("amortization", "amortisation_type", "amortization_type"),
            hints=("repayment_type", "repayment"),
        ),
        Column(
            "payment_frequency_months",
            Kind.MONTHS,
            "Months between payments. 0 pays everything at maturity.",
            default=1,
            range=Range(0, limits.TERM_MONTHS),
            hints=("payment_frequency", "frequency"),
        ),
        Column(
            "grace_months",
            Kind.MONTHS,
            "Months in which only interest is paid.",
            default=0,
            range=Range(0, limits.TERM_MONTHS),
            hints=("grace_period", "interest_only_months"),
        ),
        Column(
            "day_count",
            Kind.CHOICE,
            "How interest accrues.",
            default="act/360",
            choices={
                "act/360": ("actual/360", "a/360"),
                "act/365": ("actual/365", "a/365", "act/365f", "act/365 fixed", "actual/365 fixed"),
                "30e/360": ("eurobond", "eurobond basis", "30/360 european", "30/360 icma"),
                "30/360": ("bond basis", "30/360 bond basis", "30/360 isda", "30a/360", "360/360"),
                "act/act": ("actual/actual", "a/a", "act/act isda", "actual/actual isda"),
            },
            aliases=("day_count_convention",),
            hints=("basis",),
        ),
        credit.CURRENCY,
        LGD,
        UPFRONT_FEE,
        Column(
            "is_new_relationship",
            Kind.FLAG,
            "The firm is new to the bank.",
            needed_by="the sample of new relationships",
        ),
        *contracts.SCHEDULE_COLUMNS,
        *contracts.RATE_COLUMNS,
        *credit.RISK_COLUMNS,
        *contracts.BALANCE_COLUMNS,
        credit.RATING,
        *BORROWER_ATTRIBUTES,
    ),
    key=("bank_id", "loan_id"),
    one_of=(("maturity_date", "term_months"), ("interest_rate", "spread")),
    rules=(
        BANK_ID_IS_NOT_ALL,
        is_not_a_total("loan_id"),
        Rule(
            "maturity_date",
            "maturity_date <= origination_date",
            "maturity_date is not after origination_date",
        ),
        Rule(
            "maturity_date",
            f"maturity_date > origination_date + to_months({limits.TERM_MONTHS})",
            f"the term is beyond the limit of {limits.TERM_MONTHS // 12} years",
        ),
        Rule(
            "interest_rate",
            "rate_type = 'fixed' and interest_rate is null",
            "a fixed loan needs an interest_rate: give one, or set rate_type to floating",
        ),
        *contracts.RULES,
    ),
    cautions={
        "abs(maturity_date - (origination_date + to_months(term_months))::date) > 31": (
            "have a term_months that disagrees with maturity_date, which wins"
        ),
        "rate_type = 'fixed' and spread <> 0 and fixed_until is null": (
            "are fixed, so their spread is not used. If they float, set rate_type"
        ),
        **contracts.CAUTIONS,
        **credit.SECURITY_CAUTIONS,
    },
    keeps_columns=True,
    records_defaults=True,
)


SAMPLES = Table(
    "samples",
    "Your own samples of loans. A loan is in a sample if it meets the sample's conditions.",
    needed_by="the `sample` column of the reports on returns",
    columns=(
        Column("sample", Kind.TEXT, "The sample's name.", required=True),
        Column("dimension", Kind.TEXT, "The loan's column to compare.", required=True),
        Column(
            "operator",
            Kind.CHOICE,
            "The comparison.",
            required=True,
            choices={"=": ("==",), "<>": ("!=", "≠"), "<": (), "<=": ("≤",), ">": (), ">=": ("≥",)},
        ),
        Column("value", Kind.TEXT, "What to compare it with.", required=True),
    ),
    key=("sample", "dimension", "operator", "value"),
)

TABLES = (LOANS, contracts.LOAN_SCHEDULES, *credit.TABLES, *funding.TABLES, SAMPLES)
