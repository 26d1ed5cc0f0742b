expectations:
  - type: expect_compound_columns_to_be_unique
    kwargs: {column_list: [country, period]}
  - type: expect_column_values_to_not_be_null
    kwargs: {column: loan_stock}
  - type: expect_column_values_to_be_between
    kwargs: {column: loan_stock, min_value: 0, strict_min: true}
