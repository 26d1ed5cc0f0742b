expectations:
  - type: expect_compound_columns_to_be_unique
    kwargs: {column_list: [bank_id, loan_id]}
  - type: expect_column_values_to_not_be_null
    kwargs: {column: excess_return}
  - type: expect_column_values_to_not_be_null
    kwargs: {column: capital_rate}
  - type: expect_column_values_to_not_be_null
    kwargs: {column: expected_loss_rate}
  - type: expect_column_values_to_be_between
    kwargs: {column: average_maturity_years, min_value: 0, strict_min: true}
  - type: expect_column_values_to_be_between
    kwargs: {column: capital_rate, min_value: -1, max_value: 1}
    severity: warning
    description: Capital should not exceed the amount lent.
  - type: expect_column_median_to_be_between
    kwargs: {column: excess_return, min_value: -0.5, max_value: 0.5}
    severity: warning
    description: >
      The typical loan gains or loses over half its amount a year. Check the units of the rates,
      fees and costs.
