"""Numbers and lists as a reader wants them."""

import math
from collections.abc import Callable, Sequence
from typing import Any, Literal

NumberUnit = Literal["percent", "money", "count", "number", "p_value", "year"]
# A remark, and prose that may run to several lines, are blank where they are missing.
Unit = NumberUnit | Literal["month", "flag", "text", "remark", "prose"]
MISSING = "–"
_SCALES = ((1e12, "trillion"), (1e9, "billion"), (1e6, "million"))


def decimal(value: float, places: int = 2) -> str:
    """Adds places rather than show a small value as zero, short of rounding noise."""
    if abs(value) >= 1e15:
        return f"{value:.3g}".replace("-", "−")
    if abs(value) < 1e-7:
        value = 0.0
    elif round(value, places) == 0:
        places = -math.floor(math.log10(abs(value)))
    return f"{value:,.{places}f}".replace("-", "−")


def percent(value: float, places: int = 2) -> str:
    return decimal(100 * value, places) + "%"


def share(value: float) -> str:
    """A whole percentage, which reads 0% or 100% only if it is."""
    is_nearly_all = 0.995 <= value < 1 - 1e-12
    return "over 99%" if is_nearly_all else percent(value, 0)


def level(value: float) -> str:
    """A confidence level, as it was set."""
    return f"{100 * value:.6g}%"


def money(value: float) -> str:
    return decimal(value, 0 if abs(value) >= 100 else 2)


def rounded_money(value: float) -> str:
    for size, name in _SCALES:
        if abs(value) >= size:
            scaled = value / size
            return f"{decimal(scaled, 3 - min(3, len(str(int(abs(scaled))))))} {name}"
    return money(value)


def counted(count: float, noun: str, plural: str = "") -> str:
    return f"{count:,.0f} {noun if count == 1 else plural or noun + 's'}"


def listed(items: Sequence[str], most: int = 8) -> str:
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1:,} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


_CELLS: dict[Unit, Callable[[Any], str]] = {
    "percent": percent,
    "money": money,
    "count": "{:,.0f}".format,
    "number": lambda value: decimal(value, 3 if abs(value) < 10 else 1),
    "p_value": lambda value: "<0.001" if value < 0.001 else f"{value:.3f}",
    "month": lambda value: f"{value:%Y-%m}",
    "flag": lambda value: "yes" if value else "no",
}


def cell(value: Any, unit: Unit) -> str:
    if value is None:
        return "" if unit in ("remark", "prose") else MISSING
    return _CELLS.get(unit, str)(value)
