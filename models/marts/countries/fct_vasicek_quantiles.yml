models:
  - name: fct_vasicek_quantiles
    description: >
      The sample quantiles behind each quantile fit, beside the model's.
    data_tests:
      - unique_grain:
          name: fct_vasicek_quantiles_grain
          arguments: {columns: [portfolio, frequency, method, quantiles, probability]}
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
      - name: probability
        data_type: double
        description: The quantile's level. Fraction.
        constraints: [{type: not_null}]
      - name: sample_loss_rate
        data_type: double
        description: Linearly interpolated sample quantile. Fraction, per period.
      - name: fitted_loss_rate
        data_type: double
        description: The fitted model's quantile. Fraction, per period. Null where there is no fit.
