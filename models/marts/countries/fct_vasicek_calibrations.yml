models:
  - name: fct_vasicek_calibrations
    description: >
      The Vasicek model fitted to each country and to the pooled portfolio, by each estimator.
      Figure 2 of Jokivuolle and Virén (2019) shows monthly quantile fits.
    data_tests:
      - unique_grain:
          name: fct_vasicek_calibrations_grain
          arguments: {columns: [portfolio, frequency, method, quantiles]}
    columns:
      - name: portfolio
        data_type: varchar
        description: "{{ doc('country_portfolio') }}"
        constraints: [{type: not_null}]
      - name: frequency
        data_type: varchar
        description: "{{ doc('loss_frequency') }}"
        constraints: [{type: not_null}]
      - name: method
        data_type: varchar
        description: "{{ doc('vasicek_method') }}"
        constraints: [{type: not_null}]
      - name: quantiles
        data_type: integer
        description: "{{ doc('quantiles') }}"
      - name: pd
        data_type: double
        description: Probability of default per period. Fraction.
      - name: annual_pd
        data_type: double
        description: "`pd` × periods in a year, at most 1. Fraction."
      - name: asset_correlation
        data_type: double
        description: "{{ doc('asset_correlation') }}"
      - name: asset_correlation_lower
        data_type: double
        description: "{{ doc('interval_lower') }}"
      - name: asset_correlation_upper
        data_type: double
        description: "{{ doc('interval_upper') }}"
      - name: observations
        data_type: bigint
        description: Periods fitted.
      - name: years
        data_type: bigint
        description: Calendar years in which they lie.
      - name: is_at_bound
        data_type: boolean
        description: "{{ doc('is_at_bound') }}"
      - name: has_few_points
        data_type: boolean
        description: "{{ doc('fit_has_few_points') }}"
      - name: note
        data_type: varchar
        description: "{{ doc('fit_note') }}"
