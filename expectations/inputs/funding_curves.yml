expectations:
  - type: expect_compound_columns_to_be_unique
    kwargs: {column_list: [currency, date, tenor_months]}
  - type: expect_column_values_to_not_be_null
    kwargs: {column: rate}
  - type: expect_column_values_to_be_between
    kwargs: {column: rate, min_value: -0.1, max_value: 1}
