expectations:
  - type: expect_table_row_count_to_equal
    kwargs: {value: 1}
  - type: expect_column_values_to_be_between
    kwargs: {column: pooled_capital_rate, min_value: -1e-06}
