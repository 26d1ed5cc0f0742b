seeds:
  - name: factor_correlations
    description: >
      Illustrative correlations between the 13 sector factors and two household factors. Each is
      the product of two weights on one common cycle, so the matrix is positive definite.
    config:
      column_types:
        factor_a: varchar
        factor_b: varchar
        correlation: double
