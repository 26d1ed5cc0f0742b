expectations:
  - type: expect_compound_columns_to_be_unique
    kwargs: {column_list: [bank_id, loan_id]}
  - type: expect_column_values_to_not_be_null
    kwargs: {column: amount}
  - type: expect_column_values_to_not_be_null
    kwargs: {column: origination_date}
  - type: expect_column_values_to_not_be_null
    kwargs: {column: maturity_date}
  - type: expect_column_values_to_be_between
    kwargs: {column: amount, min_value: 0, strict_min: true}
  - type: expect_column_values_to_be_between
    kwargs: {column: pd, min_value: 0, max_value: 1}
  - type: expect_column_values_to_be_between
    kwargs: {column: lgd, min_value: 0, max_value: 1}
  - type: expect_column_max_to_be_between
    kwargs: {column: pd, min_value: 0, strict_min: true}
    severity: warning
    description: Every PD is 0, which leaves no risk to price. Check the column.
  - type: expect_column_max_to_be_between
    kwargs: {column: lgd, min_value: 0, strict_min: true}
    severity: warning
    description: Every LGD is 0, which leaves no risk to price. Leave unknown ones empty.
