"""The unit of a numeric column: rates typed in percent, and amounts in several currencies."""

from collections.abc import Mapping
from dataclasses import dataclass

from fairspread.intake.cells.numbers import CURRENCY, NumberForm, has_unit_sign, number_sql
from fairspread.intake.cells.source import Scan, Source
from fairspread.intake.declarations import Column, Range
from fairspread.intake.names import listed, literal, shown, split_unit

EXPONENTS = {"fraction": 0, "percent": -2, "basis_points": -4}
_ENOUGH_ROWS = 20
_SAME_CURRENCY = {"€": "eur", "euro": "eur", "euros": "eur", "$": "usd", "us$": "usd", "£": "gbp"}


@dataclass(frozen=True)
class Sizes:
    """Counts of a column's bare numbers, which have no unit sign. Zeros tell nothing."""

    count: int
    unusual: int
    impossible: int
    largest: float | None


def _usual(column: Column) -> Range:
    return column.usual or column.range or Range(-1, 1)


def _bare(source: Source, column: Column, form: NumberForm) -> str:
    """Return SQL for the numbers that speak of the unit. A PD of 1 marks a defaulted firm."""
    value = f"nullif({number_sql(source, form)}, 0)"
    value = f"nullif({value}, 1)" if column.extremes_occur else value
    return f"(case when not {has_unit_sign(source, form)} then {value} end)"


def measure(scan: Scan, rates: Mapping[Source, tuple[Column, NumberForm]]) -> dict[Source, Sizes]:
    """Count, in one pass, how many of each rate's values are too large for a fraction."""
    if not rates:
        return {}
    values, aggregates = [], []
    for index, (source, (column, form)) in enumerate(rates.items()):
        value, usual = f"v{index}", _usual(column)
        values.append(f"{_bare(source, column, form)} as {value}")
        aggregates += [
            f"count_if(isfinite({value}))",
            f"count_if(isfinite({value}) and not {usual.holds(value)})",
            f"count_if(isfinite({value}) and not {(column.range or usual).holds(value)})",
            f"max(abs({value}))",
        ]
    (row,) = scan.connection.execute(
        f"select {', '.join(aggregates)} "
        f"from (select {', '.join(values)} from {scan.relation} where included and flaw is null)"
    ).fetchall()
    return {
        source: Sizes(*(figure or 0 for figure in row[4 * index : 4 * index + 4]))
        for index, source in enumerate(rates)
    }


def decide_unit(scan: Scan, source: Source, column: Column, form: NumberForm, sizes: Sizes) -> str:
    """Return the unit of a rate's bare numbers. Only a statement makes it other than a fraction."""
    stated, in_header = scan.options_of(source).unit, _header_unit(source)
    if not sizes.count:
        return stated or "fraction"
    if stated:
        _warn_if_tiny(scan, source, column, (sizes.largest or 0) * 10 ** EXPONENTS[stated], stated)
        return stated
    is_too_large = _is_too_large(column, sizes)
    if in_header and (is_too_large or sizes.impossible > sizes.count / 2):
        return in_header
    if in_header or is_too_large:
        condition = (
            "true" if in_header else f"not {_usual(column).holds(_bare(source, column, form))}"
        )
        line, text = scan.first(
            source, f"{_bare(source, column, form)} is not null and {condition}"
        )
        finding = (
            f"the header says {in_header}, but values such as {shown(text)} may be fractions"
            if in_header
            else f"{shown(text)} as a fraction is {_as_percent(scan, source, form, line)}, and "
            f"{sizes.unusual} of {sizes.count} values are that far out: they look typed in percent"
        )
        setting = scan.setting_for(source, f"unit: {in_header or 'percent'}")
        raise scan.log.error(
            f"{finding}. Set {setting}, or the unit `basis_points` or `fraction`.",
            line,
            source.label,
        )
    _warn_if_large(scan, source, column, sizes)
    return "fraction"


def _as_percent(scan: Scan, source: Source, form: NumberForm, line: int) -> str:
    (value,) = scan.aggregate([f"max({number_sql(source, form)})"], f"line = {line}")
    return f"{value * 100:g}%"


def _is_too_large(column: Column, sizes: Sizes) -> bool:
    """One wild value is a bad row. Many are a wrong unit, which would also spoil the small ones."""
    if sizes.unusual > sizes.count / 2:
        return not column.extremes_occur or sizes.impossible > 0 or sizes.count >= _ENOUGH_ROWS
    return sizes.impossible >= 3 and sizes.unusual >= sizes.count / 4


def _header_unit(source: Source) -> str | None:
    unit = "" if source.failed else split_unit(source.label)[1]
    if "bp" in unit or "basis" in unit:
        return "basis_points"
    return "percent" if any(sign in unit for sign in ("%", "pct", "percent")) else None


def _warn_if_large(scan: Scan, source: Source, column: Column, sizes: Sizes) -> None:
    used = sizes.unusual - sizes.impossible
    if used > (sizes.count / 10 if column.extremes_occur else 0):
        scan.log.warn(
            f"{used} of {sizes.count} values of {source.label}, read as fractions, lie outside "
            f"{_usual(column).low:.0%} to {_usual(column).high:.0%}. If they are in percent, "
            f"write them with a % sign or set {scan.setting_for(source, 'unit: percent')}."
        )


def _warn_if_tiny(scan: Scan, source: Source, column: Column, largest: float, unit: str) -> None:
    if unit != "fraction" and largest < _usual(column).high / 100:
        scan.log.warn(
            f"With `unit: {unit}`, no value of {source.label} is above {largest:.4%}. If the file "
            "already holds fractions, as cells formatted as percent do, remove the unit."
        )


def refuse_mixed_currencies(scan: Scan, source: Source) -> None:
    sign = f"nullif(regexp_extract(lower({source.sql}), {literal(CURRENCY)}), '')"
    is_number = f"regexp_matches({source.sql}, '\\d')"
    (signs,) = scan.aggregate([f"list(distinct {sign})"], f"included and {is_number}")
    signs = sorted(filter(None, signs or []))
    if len({_SAME_CURRENCY.get(found, found) for found in signs}) > 1:
        raise scan.log.error(
            f"amounts are in {listed(signs)}. Convert them to one reporting currency.",
            column=source.label,
        )
