"""Tell when a model in the warehouse already holds what a build would compute.

Each model has a stamp: a hash of its code and of its parents' stamps, down to the contents of the
sources and seeds. The stamp is stored as the comment on its table or view. A model has none if it
is the user's own, if it can depend on anything but its parents, or if a parent has none.

A few small models come out the same on most nights, although the loans that they read do not. Their
children inherit a hash of their rows instead, which keeps the portfolios from being done again.
"""

import hashlib
import json
from functools import cached_property
from importlib.metadata import version
from pathlib import Path
from typing import Literal

import duckdb
from duckdb import DuckDBPyConnection
from pydantic import BaseModel

from fairspread.build.purity import PurityJudge, is_plain_step
from fairspread.build.replay import INPUTS
from fairspread.core.sqltext import identifier

OWN_MODELS = "dbt_project/reusable_models.txt"
_PREFIX = "computed from "
_LIBRARIES = ("duckdb", "great-expectations", "numba", "numpy", "pandas", "pyarrow", "scipy")


class Node(BaseModel):
    """A model, as the macro `plan_for` describes it."""

    id: str
    relation: str
    language: Literal["sql", "python"]
    code: str
    parents: list[str]
    shape: str
    has_extras: bool = False
    """Hooks, grants and the like, which only dbt's own materializations apply."""
    is_known_by_rows: bool = False


class Plan(BaseModel):
    is_own: bool
    is_unchanged: bool = False
    stamp: str = ""


class Stamps:
    """The stamps of one dbt command. A model is planned after its parents."""

    def __init__(
        self,
        warehouse: DuckDBPyConnection,
        project: Path,
        ephemeral: dict[str, list[str]],
        may_reuse: bool,
    ) -> None:
        self._warehouse = warehouse
        self._ephemeral = ephemeral
        listing = project / OWN_MODELS
        self._own = set(listing.read_text("utf-8").splitlines()) if listing.exists() else set()
        self._stored = self._read_stored() if may_reuse else {}
        self._stamps: dict[str, str] = {}
        self._known_by_rows: dict[str, str] = {}
        self._digests: dict[str, str] = {}
        self.plans: dict[str, Plan] = {}
        """Those of the models that have a stamp, by relation."""

    def plan(self, node: Node) -> Plan:
        _, package, name = node.id.split(".", 2)
        if node.is_known_by_rows:
            self._known_by_rows[node.id] = node.relation
        if package != "fairspread" or name not in self._own or node.has_extras:
            return Plan(is_own=False)
        # A parent that the code does not name is only waited for.
        parents = [each for each in self._stored_parents(node.parents) if _name(each) in node.code]
        with self._warehouse.cursor() as cursor:
            inherited = [self._stamp_of(parent, cursor) for parent in parents]
            # A warehouse with no stamps has nothing to reuse, so its code need not be judged yet.
            if not all(inherited) or (self._stored and not self._is_pure(node, parents, cursor)):
                return Plan(is_own=True)
        runtime = self._python_runtime if node.language == "python" else duckdb.__version__
        stamp = self._stamps[node.id] = _PREFIX + _digest([node.shape, runtime, *inherited])
        is_unchanged = self._stored.get(node.relation) == stamp
        self.plans[node.relation] = Plan(is_own=True, is_unchanged=is_unchanged, stamp=stamp)
        return self.plans[node.relation]

    def _read_stored(self) -> dict[str, str]:
        with self._warehouse.cursor() as cursor:
            stored = cursor.sql(f"""
                select schema_name || '.' || table_name, comment
                from (
                    select database_name, schema_name, table_name, comment from duckdb_tables()
                    union all
                    select database_name, schema_name, view_name, comment from duckdb_views()
                )
                where database_name = current_database() and starts_with(comment, '{_PREFIX}')
            """)
            return dict(stored.fetchall())

    def _stored_parents(self, parents: list[str]) -> list[str]:
        """An ephemeral model is part of its child's code, so its parents count instead."""
        found: set[str] = set()
        for parent in parents:
            inlined = self._ephemeral.get(parent)
            found.update([parent] if inlined is None else self._stored_parents(inlined))
        return sorted(found)

    def _stamp_of(self, parent: str, cursor: DuckDBPyConnection) -> str | None:
        kind, package, *path = parent.split(".")
        if kind == "source" and path[0] != INPUTS:  # a Python model's output
            return self._stamps.get(f"model.{package}.{path[0]}")
        if path == [INPUTS, "row_keys"]:  # a view, slow to read, of what `files` has the hashes of
            return self._stamp_of(f"source.{package}.{INPUTS}.files", cursor)
        if kind in ("source", "seed") and package == "fairspread":
            schema = INPUTS if kind == "source" else "seeds"
            return self._digest_of(f"{schema}.{identifier(path[-1])}", cursor)
        if parent in self._known_by_rows:
            return self._digest_of(self._known_by_rows[parent], cursor)
        return self._stamps.get(parent)

    def _digest_of(self, relation: str, cursor: DuckDBPyConnection) -> str:
        if relation not in self._digests:
            self._digests[relation] = content_digest(cursor, relation)
        return self._digests[relation]

    def _is_pure(self, node: Node, parents: list[str], cursor: DuckDBPyConnection) -> bool:
        if node.language == "python":
            return is_plain_step(node.code)
        return self._judge.reads_only(cursor, node.code, set(map(_name, parents)))

    @cached_property
    def _judge(self) -> PurityJudge:
        with self._warehouse.cursor() as cursor:
            return PurityJudge(cursor)

    @cached_property
    def _python_runtime(self) -> str:
        package = Path(__file__).parents[1]
        files = [
            path
            for layer in ("core", "engines", "intake", "quality", "dbt_models")
            for path in sorted((package / layer).rglob("*"))
            if path.is_file() and "__pycache__" not in path.parts
        ]
        code = hashlib.sha256(b"\0".join(path.read_bytes() for path in files)).hexdigest()
        return _digest([code, *map(version, _LIBRARIES)])


def _name(unique_id: str) -> str:
    return unique_id.rpartition(".")[2]


def content_digest(cursor: DuckDBPyConnection, table: str) -> str:
    """Of a table's columns and its rows, in any order."""
    rows = cursor.table(table)
    totals = cursor.sql(f"select count(*), sum(hash(each_row)) from {table} as each_row")
    return _digest([rows.columns, list(map(str, rows.types)), totals.fetchall()])


def _digest(parts: list[object]) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()
