models:
  - name: rpt_country_pairs
    description: >
      How each pair of countries moves together, and the stressed capital that merging their loans
      would save. Each pair once.
    data_tests:
      - unique_grain:
          name: rpt_country_pairs_grain
          arguments: {columns: [country_a, country_b]}
    columns:
      - name: country_a
        data_type: varchar
        description: The country that sorts first.
        constraints: [{type: not_null}]
      - name: country_b
        data_type: varchar
        description: The other country.
        constraints: [{type: not_null}]
      - name: common_years
        data_type: bigint
        description: "{{ doc('common_years') }}"
      - name: loss_rate_correlation
        data_type: double
        description: >
          Correlation of the annual loss rates. Null under four common years, or if one is
          constant.
      - name: loss_rate_correlation_lower
        data_type: double
        description: "{{ doc('interval_lower') }}"
      - name: loss_rate_correlation_upper
        data_type: double
        description: "{{ doc('interval_upper') }}"
      - name: factor_correlation
        data_type: double
        description: Correlation of the factors that the annual rates imply, as observed.
      - name: factor_correlation_lower
        data_type: double
        description: "{{ doc('interval_lower') }}"
      - name: factor_correlation_upper
        data_type: double
        description: "{{ doc('interval_upper') }}"
      - name: shrunk_factor_correlation
        data_type: double
        description: The factor correlation after shrinkage, as the capital engine gets it.
      - name: has_few_points
        data_type: boolean
        description: "{{ doc('pair_has_few_points') }}"
      - name: country_a_share
        data_type: double
        description: "`country_a`'s fraction of the two countries' mean loan stock."
      - name: weight
        data_type: double
        description: The two countries' fraction of all pooled loans.
      - name: standalone_capital_rate
        data_type: double
        description: "{{ doc('mix_standalone_capital_rate') }}"
      - name: pooled_capital_rate
        data_type: double
        description: "{{ doc('mix_pooled_capital_rate') }}"
      - name: pooled_to_standalone
        data_type: double
        description: "{{ doc('pooled_to_standalone') }}"
      - name: saving_share
        data_type: double
        description: "{{ doc('saving_share') }}"
      - name: reason
        data_type: varchar
        description: Why the saving is null.
