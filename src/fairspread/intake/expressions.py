"""A mapping's SQL expression, and the type in which it wants each column that it names.

Text files have no types. So `Rate / 100` takes Rate as a number, and `left(Code, 2)` takes Code
as written, leading zeros included, whatever the cells of this one file happen to look like.
"""

import json
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Literal

import duckdb

Use = Literal["text", "number", "date", "arithmetic", "presence", "any"]
Guard = Literal["none", "branch", "try_cast"]

_TEXT_FUNCTIONS = re.compile(
    r"\|\||!?~~.*|\^@|concat.*|left|right|substr(ing)?|[lr]?trim|[lr]pad|lower|upper|[lu]case|len"
    r"|length|replace|translate|reverse|(try_)?strptime|regexp_.*|(starts|ends)_with|contains"
    r"|split_part|(str(ing)?_)?split|strip_accents|position|instr|strpos|md5|prefix|suffix"
)
_NUMBER_FUNCTIONS = re.compile(
    r"[*/%^]|//|\*\*|abs|round|floor|ceil(ing)?|ln|log|exp|sqrt|pow(er)?"
)
_DATE_FUNCTIONS = re.compile(
    r"year|quarter|month|day|last_day|date_?(diff|sub|trunc|part)|strftime"
)
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_BRANCHES = ("CASE_EXPR", "OPERATOR_COALESCE", "CONJUNCTION_AND", "CONJUNCTION_OR")
_SELECT = "select "


class ExpressionError(Exception):
    """The text is not one SQL expression over one row."""


@dataclass(frozen=True)
class Reference:
    """A column's name at a span of the expression's bytes.

    guard: what stands above it. A branch may never reach it, and `try_cast` forgives junk.
    """

    name: str
    start: int
    end: int
    use: Use
    guard: Guard


@dataclass(frozen=True)
class Expression:
    text: str
    references: tuple[Reference, ...]

    def rewritten(self, replacement: Callable[[Reference], str | None]) -> str:
        """Return the SQL with references replaced. None leaves one as it is."""
        sql = self.text.encode()
        for reference in sorted(self.references, key=lambda found: -found.start):
            if (new := replacement(reference)) is not None:
                sql = sql[: reference.start] + f"({new})".encode() + sql[reference.end :]
        return f"({sql.decode()}\n)"


def parse_expression(connection: duckdb.DuckDBPyConnection, text: str, use: Use) -> Expression:
    """Parse `text`, whose result is wanted as `use`."""
    (serialised,) = connection.execute(
        "select json_serialize_sql(?::varchar)", [f"{_SELECT}({text}\n)"]
    ).fetchall()
    tree = json.loads(serialised[0])
    if tree["error"]:
        raise ExpressionError(tree["error_message"].splitlines()[0])
    node = tree["statements"][0]["node"]
    is_alone = len(tree["statements"]) == 1 and node.get("from_table", {}).get("type") == "EMPTY"
    if not is_alone or len(node["select_list"]) != 1 or node["where_clause"]:
        raise ExpressionError("it is more than one expression")
    by_position = {found.start: found for found in _references(node["select_list"][0], use, "none")}
    return Expression(text, tuple(by_position.values()))


def _references(node: dict[str, Any], use: Use, guard: Guard) -> Iterator[Reference]:
    if node["class"] in ("SUBQUERY", "WINDOW", "STAR", "PARAMETER"):
        raise ExpressionError("it may use only the columns of its own row")
    if node["class"] == "COLUMN_REF":
        start = node["query_location"] - len(_SELECT) - 1
        end = start + node["query_location_length"]
        yield Reference(".".join(node["column_names"]), start, end, use, guard)
        return
    if node.get("try_cast") or node["type"] == "OPERATOR_TRY":
        guard = "try_cast"
    elif guard == "none" and (node["type"] in _BRANCHES or node.get("function_name") == "if"):
        guard = "branch"
    for child, child_use in _uses_of_children(node, use):
        yield from _references(child, child_use, guard)


def _children(value: Any) -> Iterator[dict[str, Any]]:
    for item in value.values() if isinstance(value, dict) else value:
        if isinstance(item, dict) and "class" in item:
            yield item
        elif isinstance(item, dict | list):
            yield from _children(item)


def _uses_of_children(node: dict[str, Any], use: Use) -> list[tuple[dict[str, Any], Use]]:
    children, function = list(_children(node)), node.get("function_name", "").lower()
    if node["class"] == "CASE":
        tests = [check["when_expr"] for check in node["case_checks"]]
    else:
        tests = children[:1] if function == "if" else []
    if tests or node["type"] == "OPERATOR_COALESCE" or function in ("ifnull", "nullif"):
        results = [child for child in children if not any(child is test for test in tests)]
        shared = _use_beside(results) or use
        return [(test, "any") for test in tests] + [(result, shared) for result in results]
    if node["type"] in ("OPERATOR_IS_NULL", "OPERATOR_IS_NOT_NULL"):
        return [(child, "presence") for child in children]
    if node["class"] == "CAST":
        return [(node["child"], _use_of_type(node))]
    if node["type"].startswith("COMPARE_"):
        return [(child, _use_beside(children, node["type"]) or "any") for child in children]
    if node["type"].startswith("ARRAY_") or _TEXT_FUNCTIONS.fullmatch(function):
        return [(child, "text") for child in children]
    return [(child, _use_in_function(function)) for child in children]


def _use_in_function(function: str) -> Use:
    if _NUMBER_FUNCTIONS.fullmatch(function):
        return "number"
    if _DATE_FUNCTIONS.fullmatch(function):
        return "date"
    is_arithmetic = function in ("+", "-", "least", "greatest") or function.startswith(
        ("to_", "make_")
    )
    return "arithmetic" if is_arithmetic else "any"


def _use_of_type(cast: dict[str, Any]) -> Use:
    name = cast["type_expr"].get("type_name", "").lower()
    if name.startswith(("date", "timestamp")):
        return "date"
    return "number" if re.search("int(?!erval)|double|float|real|decimal|numeric", name) else "text"


def _use_beside(nodes: list[dict[str, Any]], comparison: str = "") -> Use | None:
    """Take the type from the constants that a column is compared or mixed with."""
    for node in nodes:
        if node["class"] == "CAST" and _use_of_type(node) != "text":
            return _use_of_type(node)
        constant = node.get("literal", {})
        if constant.get("kind") in ("INTEGER", "NUMERIC"):
            return "number"
        if constant.get("kind") == "STRING" and _ISO_DATE.fullmatch(constant["text"]):
            return "date"
        if constant.get("kind") == "STRING":
            is_ordered = "THAN" in comparison or "BETWEEN" in comparison
            return "any" if is_ordered else "text"
    return None
