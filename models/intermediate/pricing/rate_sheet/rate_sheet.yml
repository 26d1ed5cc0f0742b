models:
  - name: int_rate_sheet_loans
    config: {meta: {is_known_by_rows: true}}
    description: >
      The standard loan of each line of the rate sheet, with no rate yet: one for each bank that has
      funding and ratios, sector, rating, term and rate type.
