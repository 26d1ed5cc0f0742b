models:
  - name: rpt_factor_correlations
    description: >
      The correlation matrix of the factors that the portfolios hold, as given and as simulated:
      every cell, so each pair comes in both orders.
    data_tests:
      - unique_grain:
          name: rpt_factor_correlations_grain
          arguments: {columns: [factor_a, factor_b]}
    columns:
      - name: factor_a
        data_type: varchar
        description: The row's sector, pool or factor.
        constraints: [{type: not_null}]
      - name: factor_b
        data_type: varchar
        description: The column's.
        constraints: [{type: not_null}]
      - name: given_correlation
        data_type: double
        description: From the input, an estimate or the built-in table. Between −1 and 1.
      - name: used_correlation
        data_type: double
        description: In the nearest valid matrix, which is the given one if that is valid.
      - name: correlation_change
        data_type: double
        description: Used less given correlation.
