expectations:
  - type: expect_column_values_to_be_unique
    kwargs: {column: grade}
  - type: expect_column_values_to_be_between
    kwargs: {column: pd, min_value: 0, max_value: 1}
  - type: expect_column_values_to_be_between
    kwargs: {column: expected_loss_amount, min_value: 0}
