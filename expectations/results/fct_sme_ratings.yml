expectations:
  - type: expect_column_values_to_be_unique
    kwargs: {column: application_id}
  - type: expect_column_values_to_not_be_null
    kwargs: {column: decision}
  - type: expect_column_values_to_be_between
    kwargs: {column: pd, min_value: 0, max_value: 1}
