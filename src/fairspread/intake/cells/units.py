"""The unit of a numeric column: rates typed in percent, and amounts in several currencies."""

from collections.abc import Mapping
from dataclasses import dataclass

from fairspread.intake.cells.numbers import CURRENCY, NumberForm, has_unit_sign, number_sql
from fairspread.intake.cells.source import Scan, Source
from fairspread.intake.declarations import Column, Range
from fairspread.intake.names import listed, literal, name_key, rate_unit, shown, split_unit

EXPONENTS = {"fraction": 0, "percent": -2, "basis_points": -4}
_ENOUGH_ROWS = 20
_UNIT_COLUMNS = ("unit", "unitmeasure", "unitofmeasure")
_SAME_CURRENCY = {"€": "eur", "euro": "eur", "euros": "eur", "$": "usd", "us$": "usd", "£": "gbp"}


@dataclass(frozen=True)
class Sizes:
    """Counts of a column's bare numbers, which have no unit sign. Zeros tell nothing."""

    count: int
    unusual: int
    impossible: int
    largest: float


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
    """Return the unit of a rate's bare numbers. Only a statement makes it other than a fraction.

    A header's "(%)" counts only if the values agree: a spreadsheet shows 0.033 as 3.3% under it.
    """
    stated = scan.options_of(source).unit
    if not sizes.count:
        return stated or "fraction"
    if stated:
        _warn_if_tiny(scan, source, column, sizes.largest * 10 ** EXPONENTS[stated], stated)
        return stated
    announced, is_too_large = _announced_unit(scan, source), _is_too_large(column, sizes)
    if announced and is_too_large:
        return announced
    if not announced and not is_too_large:
        _warn_if_large(scan, source, column, sizes)
        return "fraction"
    bare = _bare(source, column, form)
    is_example = f"{bare} is not null" if announced else f"not {_usual(column).holds(bare)}"
    line, text = scan.first(source, f"included and isfinite({bare}) and {is_example}")
    finding = (
        f"the file says {announced}, but values such as {shown(text)} may be fractions"
        if announced
        else f"{shown(text)} is too large for {column.name} as a fraction, where 3.3% is 0.033, "
        f"and so are {sizes.unusual} of its {sizes.count} values: they look typed in percent"
    )
    setting = scan.setting_for(source, f"unit: {announced or 'percent'}")
    raise scan.log.error(
        f"{finding}. Set {setting}, or the unit `basis_points` or `fraction`.", line, source.label
    )


def _is_too_large(column: Column, sizes: Sizes) -> bool:
    """One wild value is a bad row. Many are a wrong unit, which would also spoil the small ones."""
    if sizes.unusual > sizes.count / 2:
        return not column.extremes_occur or sizes.impossible > 0 or sizes.count >= _ENOUGH_ROWS
    return sizes.impossible >= 3 and sizes.unusual >= sizes.count / 4


def _announced_unit(scan: Scan, source: Source) -> str | None:
    """Return the unit in a column's header, or in the `unit` column of a statistical download."""
    if source.failed:
        return None
    if in_header := rate_unit(split_unit(source.label)[1]):
        return in_header
    headers = [name_key(header) for header in scan.grid.headers]
    columns = [f"c{index}::varchar" for index, key in enumerate(headers) if key in _UNIT_COLUMNS]
    found = scan.aggregate([f"list(distinct {column})" for column in columns], "included")
    return next(
        filter(None, (rate_unit(unit or "") for units in found for unit in units or [])), None
    )


def refuse_rate_as_money(scan: Scan, source: Source, column: Column) -> None:
    if not source.failed and (unit := rate_unit(split_unit(source.label)[1])):
        raise scan.log.error(
            f"the header says {unit}, but {column.name} is money. Convert it with an expression "
            f"under tables.{scan.log.table_name}.columns in fairspread.yml.",
            column=source.label,
        )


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
