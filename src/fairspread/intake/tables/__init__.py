"""Every input table, stated once. To add one, append it to its subject's `TABLES`."""

from fairspread.intake.declarations import Table
from fairspread.intake.tables import assumptions, book, countries, pricing, sme

TABLES: dict[str, Table] = {
    table.name: table
    for subject in (pricing, book, countries, sme, assumptions)
    for table in subject.TABLES
}
