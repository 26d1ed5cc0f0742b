expectations:
  - type: expect_column_values_to_not_be_null
    kwargs: {column: month}
  - type: expect_column_values_to_not_be_null
    kwargs: {column: borrower_id}
  - type: expect_column_values_to_not_be_null
    kwargs: {column: amount}
  - type: expect_column_values_to_be_between
    kwargs: {column: amount, min_value: 0}
  - type: expect_column_values_to_be_between
    kwargs: {column: pd, min_value: 0, max_value: 1}
  - type: expect_column_values_to_be_between
    kwargs: {column: lgd, min_value: 0, max_value: 1}
  - type: expect_column_max_to_be_between
    kwargs: {column: amount, min_value: 0, strict_min: true}
    severity: warning
    description: Every amount is 0. Check the column.
  - type: expect_column_max_to_be_between
    kwargs: {column: pd, min_value: 0, strict_min: true}
    severity: warning
    description: Every PD is 0, which leaves no risk to price. Check the column.
  - type: expect_column_max_to_be_between
    kwargs: {column: lgd, min_value: 0, strict_min: true}
    severity: warning
    description: Every LGD is 0, which leaves no risk to price. Leave unknown ones empty.
