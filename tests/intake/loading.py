"""Load files written in a test, and look at what came out."""

import io
import textwrap

import duckdb
import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq

from fairspread.intake.folder import load_folder

LOANS = """\
loan_id,amount,origination_date,maturity_date,interest_rate,pd,sector
007,1234567.5,2019-01-31,2024-01-31,0.033,0.004,Café
008,250000,2019-02-01,2021-03-02,0.0125,0,01.11
009,999.99,2019-12-13,2020-06-15,-0.001,0.0134,trade
"""
TERMS = {"amount": 100, "origination_date": "2019-01-31", "term_months": 12, "interest_rate": 0.03}


def csv_of(defaults=TERMS, delimiter=",", **columns):
    """A file with these columns, and the same `defaults` on every row."""
    count = len(next(iter(columns.values())))
    cells = {name: [value] * count for name, value in defaults.items()} | columns
    rows = [cells, *zip(*cells.values(), strict=True)]
    quoted = [[f'"{c}"' if delimiter in str(c) else str(c) for c in row] for row in rows]
    return "".join(delimiter.join(row) + "\n" for row in quoted)


def parquet_of(**columns):
    sink = io.BytesIO()
    pq.write_table(pa.table(columns), sink)
    return sink.getvalue()


def xlsx_of(edit=None, **sheets):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
        if edit:
            edit(sheet)
    sink = io.BytesIO()
    workbook.save(sink)
    return sink.getvalue()


def write_files(folder, files, yml=None):
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in (files | ({"fairspread.yml": yml} if yml else {})).items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(textwrap.dedent(content).encode() if isinstance(content, str) else content)
    return folder


class Loaded:
    def __init__(self, folder, scratch, overrides=None):
        self.connection = duckdb.connect()
        self.folder = load_folder(
            self.connection, folder, table_prefix="raw_", scratch=scratch, overrides=overrides or {}
        )
        for table, rows in self.sql("select table_name, sum(rows) from raw_files group by all"):
            if table:
                assert self.sql(f"select count(*) from raw_{table}") == [(rows,)]

    def sql(self, query):
        return self.connection.sql(query).fetchall()

    def rows(self, columns="* exclude (file, line)", table="loans"):
        return self.sql(f"select {columns} from raw_{table} order by file, line, rowid")

    def column(self, name, table="loans"):
        return [value for (value,) in self.rows(name, table)]

    def used(self, table, columns="* exclude (file, line)"):
        return self.sql(f"select {columns} from raw_{table} where status is null order by all")

    def notes(self, severity):
        rows = self.sql(f"select message from raw_notes where severity = '{severity}'")
        return "\n".join(message for (message,) in rows)
