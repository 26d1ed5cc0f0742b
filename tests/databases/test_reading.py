"""Input tables from PostgreSQL."""

import pytest

from tests.databases.server import PASSWORD
from tests.intake.loading import LOANS, write_files
from tests.warehouse import FLAT_ECONOMICS

CORE = "connections: {core: {url_env: CORE_URL}}\n"
TAPE = CORE + "tables: {loans: {connection: core, table: tape}}"
TAPE_SQL = """
    create table tape (
        loan_id text, amount numeric(14, 2), origination_date date, maturity_date timestamp,
        interest_rate numeric, pd real, sector varchar(10)
    );
    insert into tape values
        ('009', 999.99, '2019-12-13', '2020-06-15 23:59', -0.001, 0.0134, 'trade'),
        ('007', 1234567.5, '2019-01-31', '2024-01-31', 0.033, 0.004, 'Café'),
        ('008', 250000, '2019-02-01', '2021-03-02', 0.0125, 0, '01.11');
"""
TERMS = "100 as amount, 12 as term_months, 0.03 as interest_rate"
DATED = f"{TERMS}, date '2019-01-31' as origination_date"


def loans_from(query, connection="url_env: CORE_URL", more=""):
    return (
        f"connections: {{core: {{{connection}}}}}\n"
        f"tables:\n  loans:\n    connection: core\n    {more}\n    query: |\n      {query}\n"
    )


def digest(loaded):
    return loaded.sql("select sha256 from raw_files where table_name = 'loans'")


def test_a_table_gives_the_same_staged_loans_as_a_file(database, models_of, tmp_path):
    database.sql(TAPE_SQL)
    folders = (
        write_files(tmp_path / "file", {"loans.csv": LOANS}),
        write_files(tmp_path / "server", {}, TAPE),
    )
    from_file, from_server = (
        models_of(folder, **FLAT_ECONOMICS).sql("from {{ ref('stg_loans') }} order by loan_id")
        for folder in folders
    )
    assert len(from_file) == 3
    where = ["file", "line"]
    assert from_server.drop(columns=where).equals(from_file.drop(columns=where))


def test_a_table_gives_the_same_marts_as_a_file(database, models_of, tmp_path):
    database.sql("""
        create table tape (
            loan_id text, amount numeric(14, 2), origination_date timestamptz, maturity_date date,
            interest_rate numeric, pd real, lgd numeric, is_group_affiliated boolean
        );
        insert into tape values
            ('009', 999.99, '2019-12-13 23:30-05', '2020-06-15', 0.071, 0.0134, null, true),
            ('007', 1234567.5, '2019-01-31 00:00Z', '2024-01-31', 0.033, 0.004, 0.35, null),
            ('008', 250000, '2019-02-01 00:30+01', '2021-03-02', 0.0125, 0.02, 0.6, false);
    """)
    loans = (
        "loan_id,amount,origination_date,maturity_date,interest_rate,pd,lgd,is_group_affiliated\n"
        "007,1234567.50,2019-01-31,2024-01-31,0.033,0.004,0.35,\n"
        "008,250000,2019-01-31,2021-03-02,0.0125,0.02,0.6,no\n"
        "009,999.99,2019-12-14,2020-06-15,0.071,0.0134,,yes\n"
    )
    from_file = models_of(write_files(tmp_path / "file", {"loans.csv": loans}), **FLAT_ECONOMICS)
    from_server = models_of(write_files(tmp_path / "server", {}, TAPE), **FLAT_ECONOMICS)
    assert len(from_file["fct_loan_returns"]) == 3
    for mart in ("fct_loan_returns", "fct_capital_contributions", "dim_borrower"):
        assert from_server[mart].to_csv() == from_file[mart].to_csv(), mart


def test_the_servers_types_are_read_as_their_values(database, load):
    database.sql("create domain euros as money; create type kind as enum ('trade')")
    query = (
        "select 12345678901234567890::numeric as loan_id, '1234.56'::euros as amount, "
        "12::smallint as term_months, 0.033::real as interest_rate, null::numeric as pd, "
        "timestamp '2019-01-31 23:00' as origination_date, 'trade'::kind as sector, "
        "true as flag, '{1,2}'::int[] as list, md5('')::uuid as id, 'a'::char(3) as code; -- End"
    )
    loaded = load({}, loans_from(query, more="keep: [flag, list, id, code]"))
    columns = "loan_id, amount, term_months, interest_rate, pd, origination_date::text, sector"
    assert loaded.used("loans", columns) == [
        ("12345678901234567890", 1234.56, 12, 0.033, None, "2019-01-31", "trade")
    ]
    uuid = "d41d8cd9-8f00-b204-e980-0998ecf8427e"
    assert loaded.column("kept_columns") == [
        {"flag": "true", "list": "{1,2}", "id": uuid, "code": "a"}
    ]


@pytest.mark.parametrize(
    ("option", "day"), [("", "2019-02-01"), (", time_zone: America/New_York", "2019-01-31")]
)
def test_an_instant_is_the_day_in_the_servers_zone_or_the_stated_one(database, load, option, day):
    database.sql(f"alter database {database.name} set timezone = 'Asia/Shanghai'")
    query = f"select {TERMS}, timestamptz '2019-02-01 00:00+08' as origination_date"
    loaded = load({}, loans_from(query, f"url_env: CORE_URL{option}"))
    assert loaded.column("origination_date::text") == [day]


def test_the_hash_follows_the_rows_and_not_their_order(database, load):
    database.sql(TAPE_SQL)
    first, turned = (load({}, loans_from(f"select * from tape order by {n}")) for n in (1, 2))
    assert digest(first) == digest(turned)
    assert first.rows("*") == turned.rows("*")
    database.sql("update tape set amount = 999.98 where loan_id = '009'")
    assert digest(load({}, TAPE)) != digest(first)


def test_rejected_rows_are_known_by_their_keys(database, models_of, tmp_path):
    database.sql(TAPE_SQL)
    database.sql("""
        update tape set origination_date = 'infinity' where loan_id = '007';
        update tape set amount = 'NaN' where loan_id = '008';
        update tape set pd = null where loan_id = '009';
        create table curves as select date '2019-01-31' as date, 'x' as "3M", '1%' as "1Y"
    """)
    yml = TAPE[:-1] + ", funding_curves: {connection: core, table: public.curves}}"
    rejected = models_of(write_files(tmp_path, {}, yml), **FLAT_ECONOMICS)["fct_rejected_rows"]
    assert rejected[["file", "row_key", "column_name"]].to_numpy().tolist() == [
        ["core:public.curves", "date=2019-01-31", "rate"],
        ["core:tape", "bank_id=bank, loan_id=007", "origination_date"],
        ["core:tape", "bank_id=bank, loan_id=008", "amount"],
        ["core:tape", "bank_id=bank, loan_id=009", "pd"],
    ]


def test_mappings_apply_and_files_mix_in(database, load):
    query = f"select * from (select {DATED}) as t, (values ('a', 2.5), ('b', 9)) as v (ref, p)"
    mapping = "columns: {loan_id: ref, pd: {from: p, unit: percent}}\n    where: ref = 'a'"
    files = {"borrowers.csv": "borrower_id,pd\nf,0.01\n", "loans.csv": LOANS}
    loaded = load(files, loans_from(query, more=mapping))
    assert loaded.used("loans", "loan_id, pd") == [("a", 0.025)]
    assert loaded.used("borrowers", "borrower_id") == [("f",)]
    assert "Not read: loans comes from connection core" in loaded.notes("warning")


def two_tables(loans_query):
    return loans_from(loans_query) + "  borrowers: {connection: core, table: firms}\n"


def test_all_tables_come_from_one_snapshot(database, load, background):
    database.sql("create table firms as select 'old' as borrower_id, 0.01 as pd")
    with database.connect() as other:
        other.execute("select pg_advisory_lock(1)")
        loading = background(load, {}, two_tables(f"select {DATED} from pg_advisory_lock(1)"))
        database.wait_for("Lock")
        other.execute("update firms set borrower_id = 'new'")
    assert loading.result().column("borrower_id", "borrowers") == ["old"]


@pytest.mark.parametrize(
    "emptying",
    ["truncate firms", "drop table firms; create table firms (borrower_id text, pd numeric)"],
)
def test_a_table_that_is_being_reloaded_is_not_read_as_empty(database, load, background, emptying):
    database.sql("create table firms as select 'old' as borrower_id, 0.01 as pd")
    with database.connect() as other, other.transaction():
        other.execute(f"{emptying}; insert into firms values ('new', 0.01)")
        loading = background(load, {}, two_tables(f"select {DATED}"))
        database.wait_for("Lock")
    assert loading.result().column("borrower_id", "borrowers") == ["new"]


def test_a_query_cannot_write(database, refusal):
    database.sql("create sequence ids")
    assert "read-only" in refusal({}, loans_from(f"select nextval('ids') as loan_id, {DATED}"))


def test_an_empty_result_is_an_empty_table_with_a_warning(database, load):
    database.sql(TAPE_SQL)
    loaded = load({}, loans_from("select * from tape where false"))
    assert loaded.rows() == []
    assert "no rows" in loaded.notes("warning")


def test_a_missing_table_is_named(database, refusal):
    assert refusal({}, TAPE) == 'Connection core: cannot read loans: relation "tape" does not exist'


def test_a_wrong_password_is_named_but_not_shown(database, refusal, monkeypatch):
    monkeypatch.setenv("CORE_URL", database.server.url(password="hunter2"))
    message = refusal({}, TAPE)
    assert "password authentication failed" in message
    assert "hunter2" not in message


@pytest.mark.parametrize(
    "url",
    [
        "postgresql://owner:%zzhunter2@127.0.0.1:{port}/postgres",
        "postgresql://owner@127.0.0.1:{port}/postgres?password=a&hunter2",
        "host=127.0.0.1 port={port} password=hunter2",
    ],
)
def test_a_malformed_url_is_not_quoted(server, refusal, monkeypatch, url):
    monkeypatch.setenv("CORE_URL", url.format(port=server.port))
    message = refusal({}, TAPE)
    assert "CORE_URL does not hold a valid URL" in message
    assert "hunter2" not in message


def test_a_server_that_dies_while_it_sends_rows_and_stays_down(database, refusal, background):
    query = (
        f"select n as loan_id, {DATED} from generate_series(1, 50000) as n "
        "where n < 40000 or pg_sleep(60) is null"
    )
    reading = background(refusal, {}, loans_from(query))
    database.wait_for("PgSleep")
    database.server.kill()
    try:
        killed, down = reading.result(), refusal({}, TAPE)
    finally:
        database.server.start()
    assert killed.startswith("Connection core: cannot read loans: ")
    assert "cannot connect" in down
    assert "refused" in down
    assert PASSWORD not in killed + down
