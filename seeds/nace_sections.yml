seeds:
  - name: nace_sections
    description: >
      The sections and divisions of Eurostat's NACE Rev. 2 and Rev. 2.1, grouped into the 13
      sectors of Mateus and Pinheiro (2021).
    config:
      column_types:
        revision: varchar
        section: varchar
        first_division: integer
        last_division: integer
        sector: varchar
