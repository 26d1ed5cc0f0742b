expectations:
  - type: expect_compound_columns_to_be_unique
    kwargs: {column_list: [factor, period]}
  - type: expect_column_values_to_not_be_null
    kwargs: {column: default_rate}
  - type: expect_column_values_to_be_between
    kwargs: {column: default_rate, min_value: 0, max_value: 1}
