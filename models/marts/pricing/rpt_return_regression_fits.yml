models:
  - name: rpt_return_regression_fits
    description: >
      How well does each regression of `rpt_return_regression` fit, and what did it leave out?
    data_tests:
      - unique_grain:
          name: rpt_return_regression_fits_grain
          arguments: {columns: [specification, sample, weighting]}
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
      - name: loans
        data_type: bigint
        description: "Number of loans that have every regressor: the paper's N."
      - name: loans_left_out
        data_type: bigint
        description: Number of loans that lack a regressor.
      - name: terms
        data_type: bigint
        description: Number of coefficients. 0 if there were too few loans to fit.
      - name: left_out_share
        data_type: double
        description: Fraction of the weight that lacks a regressor.
      - name: r_squared
        data_type: double
        description: Weighted fraction of the variance explained.
      - name: adjusted_r_squared
        data_type: double
        description: R², adjusted for the number of terms.
      - name: bic
        data_type: double
        description: >
          Bayesian information criterion. Lower is better, on the same loans and weighting.
      - name: base_categories
        data_type: varchar
        description: The categories that the others are measured against.
      - name: note
        data_type: varchar
        description: Each regressor, term and count of loans that was left out, and why.
