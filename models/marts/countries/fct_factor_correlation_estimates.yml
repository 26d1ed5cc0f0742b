models:
  - name: fct_factor_correlation_estimates
    description: >
      The correlation that `default_rates` implies for each pair of factors with enough history,
      and whether the capital engine gets it.
    data_tests:
      - unique_grain:
          name: fct_factor_correlation_estimates_grain
          arguments: {columns: [factor_a, factor_b]}
    columns:
      - name: factor_a
        data_type: varchar
        description: The factor that sorts first.
        constraints: [{type: not_null}]
      - name: factor_b
        data_type: varchar
        description: The other factor.
        constraints: [{type: not_null}]
      - name: common_years
        data_type: bigint
        description: "{{ doc('common_years') }}"
      - name: observed_correlation
        data_type: double
        description: Correlation of the factors that the annual default rates imply.
      - name: observed_correlation_lower
        data_type: double
        description: "{{ doc('interval_lower') }}"
      - name: observed_correlation_upper
        data_type: double
        description: "{{ doc('interval_upper') }}"
      - name: shrunk_correlation
        data_type: double
        description: The estimate after shrinkage.
      - name: has_few_points
        data_type: boolean
        description: "{{ doc('pair_has_few_points') }}"
      - name: is_used
        data_type: boolean
        description: The capital engine gets the estimate.
      - name: reason
        data_type: varchar
        description: Why the pair's own history is not used.
      - name: correlation_used
        data_type: double
        description: What the engine gets, after any change needed for a valid matrix.
      - name: source_used
        data_type: varchar
        description: "{{ doc('source_used') }}"
