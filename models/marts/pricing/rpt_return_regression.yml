models:
  - name: rpt_return_regression
    description: >
      What drives excess returns, other things equal? Weighted least squares of the excess return
      in percent. Table 2 of Mateus and Pinheiro (2021). `rpt_return_regression_fits` has N, R²
      and what was left out.
    data_tests:
      - unique_grain:
          name: rpt_return_regression_grain
          arguments: {columns: [specification, sample, weighting, term]}
    columns:
      - name: specification
        data_type: varchar
        description: "{{ doc('specification') }}"
        constraints: [{type: not_null}]
      - name: sample
        data_type: varchar
        description: "{{ doc('sample') }}"
        constraints: [{type: not_null}]
      - name: weighting
        data_type: varchar
        description: "{{ doc('weighting') }}"
        constraints: [{type: not_null}]
      - name: term
        data_type: varchar
        description: >
          `constant`, `log_assets`, `pd_percent`, `log_average_maturity_months`, or a category
          against its base, such as `sector:trade`.
        constraints: [{type: not_null}]
      - name: term_order
        data_type: integer
        description: The term's position in the regression.
      - name: loans
        data_type: bigint
        description: Number of loans in the category, or in the regression for other terms.
      - name: coefficient
        data_type: double
        description: Percentage points of yearly excess return for one unit of the term.
      - name: standard_error
        data_type: double
        description: Robust (HC1) standard error. Percentage points.
      - name: p_value
        data_type: double
        description: Two-sided, from the normal distribution. Null where the fit is exact.
      - name: significance
        data_type: varchar
        description: One, two or three stars for a p-value below 0.10, 0.05 or 0.01, else null.
