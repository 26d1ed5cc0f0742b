expectations:
  - type: expect_column_values_to_be_unique
    kwargs: {column: country}
  - type: expect_column_values_to_be_between
    kwargs: {column: weight, min_value: 0, max_value: 1.000001}
  - type: expect_column_values_to_be_between
    kwargs: {column: stressed_capital_rate, min_value: -1e-06}
  - type: expect_column_values_to_be_between
    kwargs: {column: max_loss_rate, max_value: 1}
    severity: warning
    description: >
      A year's losses exceed the loan stock. Check that losses and loan_stock share a unit.
