expectations:
  - type: expect_compound_columns_to_be_unique
    kwargs: {column_list: [country, period]}
  - type: expect_column_values_to_be_between
    kwargs: {column: loss_rate, min_value: -1, max_value: 1}
