expectations:
  - type: expect_compound_columns_to_be_unique
    kwargs: {column_list: [bank_id, quarter]}
  - type: expect_column_values_to_not_be_null
    kwargs: {column: net_interest_income}
  - type: expect_column_values_to_be_between
    kwargs: {column: staff_costs, min_value: 0}
  - type: expect_column_max_to_be_between
    kwargs: {column: staff_costs, min_value: 0, strict_min: true}
    severity: warning
    description: Staff costs are 0 in every quarter, which flatters every return.
