expectations:
  - type: expect_column_values_to_not_be_null
    kwargs: {column: loss_at_var}
  - type: expect_column_values_to_not_be_null
    kwargs: {column: loss_in_tail}
  - type: expect_column_values_to_not_be_null
    kwargs: {column: economic_capital}
  - type: expect_column_values_to_be_between
    kwargs: {column: expected_loss_amount, min_value: 0}
