models:
  - name: fct_multi_factor_capital
    description: >
      Each included country's capital at `confidence`, alone and within the pooled portfolio, with
      one factor per country.
    data_tests:
      - unique_grain:
          name: fct_multi_factor_capital_grain
          arguments: {columns: [country]}
    columns:
      - name: country
        data_type: varchar
        description: "{{ doc('country') }}"
        constraints: [{type: not_null}]
      - name: weight
        data_type: double
        description: "{{ doc('country_weight') }}"
      - name: pd
        data_type: double
        description: Mean annual loss rate over `vasicek_lgd`. Fraction.
      - name: method
        data_type: varchar
        description: >
          The estimator of the correlation: `vasicek_estimator`, or `moments` where that has no
          fit.
      - name: asset_correlation
        data_type: double
        description: "{{ doc('asset_correlation') }}"
      - name: standalone_capital_rate
        data_type: double
        description: >
          The country's own one-year value at risk less expected loss. Fraction of its loans.
      - name: standalone_contribution_rate
        data_type: double
        description: "{{ doc('standalone_contribution_rate') }}"
      - name: pooled_contribution_rate
        data_type: double
        description: >
          The country's loss when the pooled loss is at value at risk, less its expected loss.
          Fraction of the pooled loans. Sums to pooled capital.
      - name: pooled_contribution_share
        data_type: double
        description: "{{ doc('pooled_contribution_share') }}"
