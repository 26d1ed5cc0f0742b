expectations:
  - type: expect_column_values_to_not_be_null
    kwargs: {column: excess_return}
  - type: expect_column_values_to_be_between
    kwargs: {column: underpriced_share, min_value: 0, max_value: 1.000001}
  - type: expect_column_pair_values_a_to_be_greater_than_b
    kwargs: {column_A: p75, column_B: p25, or_equal: true}
