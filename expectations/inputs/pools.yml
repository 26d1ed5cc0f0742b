expectations:
  - type: expect_compound_columns_to_be_unique
    kwargs: {column_list: [bank_id, month, pool]}
  - type: expect_column_values_to_not_be_null
    kwargs: {column: amount}
  - type: expect_column_values_to_not_be_null
    kwargs: {column: pd}
  - type: expect_column_values_to_not_be_null
    kwargs: {column: lgd}
  - type: expect_column_values_to_be_between
    kwargs: {column: pd, min_value: 0, max_value: 1}
  - type: expect_column_values_to_be_between
    kwargs: {column: lgd, min_value: 0, max_value: 1}
