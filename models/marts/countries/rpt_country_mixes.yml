models:
  - name: rpt_country_mixes
    description: >
      The capital that each mix of `country_mixes` saves, by history and by the multi-factor
      model.
    data_tests:
      - unique_grain:
          name: rpt_country_mixes_grain
          arguments: {columns: [mix]}
    columns:
      - name: mix
        data_type: varchar
        description: The mix's name.
        constraints: [{type: not_null}]
      - name: countries
        data_type: bigint
        description: Countries in the mix.
      - name: composition
        data_type: varchar
        description: The countries and their shares.
      - name: common_years
        data_type: bigint
        description: "{{ doc('common_years') }}"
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
      - name: multi_factor_standalone_capital_rate
        data_type: double
        description: >
          The countries' own capital at `confidence`, weighted by their shares. Fraction of the
          mix's loans.
      - name: multi_factor_pooled_capital_rate
        data_type: double
        description: Capital of the mix at `confidence`. Fraction of its loans.
      - name: multi_factor_pooled_to_standalone
        data_type: double
        description: "{{ doc('pooled_to_standalone') }}"
      - name: reason
        data_type: varchar
        description: "{{ doc('missing_reason') }}"
