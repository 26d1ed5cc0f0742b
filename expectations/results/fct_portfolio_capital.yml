expectations:
  - type: expect_compound_columns_to_be_unique
    kwargs: {column_list: [bank_id, month]}
  - type: expect_column_values_to_not_be_null
    kwargs: {column: value_at_risk}
  - type: expect_column_values_to_not_be_null
    kwargs: {column: expected_shortfall}
  - type: expect_column_values_to_not_be_null
    kwargs: {column: economic_capital}
  - type: expect_column_values_to_be_between
    kwargs: {column: expected_loss_amount, min_value: 0}
  - type: expect_column_values_to_be_between
    kwargs: {column: value_at_risk_error, min_value: 0}
  - type: expect_column_pair_values_a_to_be_greater_than_b
    kwargs: {column_A: exposure, column_B: expected_loss_amount, or_equal: true}
