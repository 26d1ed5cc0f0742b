expectations:
  - type: expect_column_values_to_be_unique
    kwargs: {column: application_id}
  - type: expect_column_values_to_not_be_null
    kwargs: {column: amount}
  - type: expect_column_values_to_be_between
    kwargs: {column: lgd, min_value: 0, max_value: 1}
  - type: expect_column_mean_to_be_between
    kwargs: {column: defaulted, max_value: 0.8}
    severity: warning
    description: Nearly every application defaulted. Check that 1 means a default.
