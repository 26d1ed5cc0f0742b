"""A mart as it is published: the user's `keep` columns become columns of their own."""

from dataclasses import dataclass
from typing import Self

from duckdb import DuckDBPyConnection

from fairspread.build.publish.outcome import Mart
from fairspread.core.sqltext import identifier, literal

_KEPT = "kept_columns"


@dataclass(frozen=True)
class MartCopy:
    mart: Mart
    query: str
    comments: dict[str, str]

    @classmethod
    def of(cls, warehouse: DuckDBPyConnection, mart: Mart, source: str) -> Self:
        comments, columns = dict(mart.columns), "*"
        if comments.pop(_KEPT, None) is not None:
            kept = _kept_columns(warehouse, source, mart)
            comments |= dict.fromkeys(kept.values(), "A column of the user's file, as text.")
            columns = f"* exclude ({_KEPT})" + "".join(
                f", {_KEPT}[{literal(key)}] as {identifier(name)}" for key, name in kept.items()
            )
        return cls(mart, f"select {columns} from {source}", comments)

    def as_table(self, schema: str) -> str:
        """The statements that create it, with its descriptions."""
        table = f"{schema}.{identifier(self.mart.name)}"
        statements = [
            f"create table {table} as {self.query}",
            f"comment on table {table} is {literal(self.mart.description.strip())}",
            *(
                f"comment on column {table}.{identifier(name)} is {literal(text.strip())}"
                for name, text in self.comments.items()
            ),
        ]
        return ";".join(statements)


def _kept_columns(warehouse: DuckDBPyConnection, source: str, mart: Mart) -> dict[str, str]:
    """A column name for each key of the map that carries `keep` columns through the contracts."""
    keys = warehouse.sql(f"select distinct unnest(map_keys({_KEPT})) from {source} order by all")
    taken, names = set(mart.columns), {}
    for (key,) in keys.fetchall():
        name = key
        while name.lower() in taken:
            name = f"kept_{name}"
        taken.add(name.lower())
        names[key] = name
    return names
