expectations:
  - type: expect_compound_columns_to_be_unique
    kwargs: {column_list: [borrower_id, as_of_date]}
  - type: expect_column_values_to_be_between
    kwargs: {column: pd, min_value: 0, max_value: 1}
  - type: expect_column_values_to_be_between
    kwargs: {column: loading, min_value: 0, max_value: 1, strict_max: true}
  - type: expect_column_max_to_be_between
    kwargs: {column: pd, min_value: 0, strict_min: true}
    severity: warning
    description: Every PD is 0, which leaves no risk to price. Check the column.
