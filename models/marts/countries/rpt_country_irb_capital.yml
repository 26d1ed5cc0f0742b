models:
  - name: rpt_country_irb_capital
    description: >
      IRB capital at Basel's corporate correlation against that at each annual calibration, both
      at 99.9%, a maturity of one year and `vasicek_lgd`.
    data_tests:
      - unique_grain:
          name: rpt_country_irb_capital_grain
          arguments: {columns: [portfolio, method, quantiles]}
    columns:
      - name: portfolio
        data_type: varchar
        description: "{{ doc('country_portfolio') }}"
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
        description: >
          Mean annual loss rate over `vasicek_lgd`; for `pooled`, the countries' weighted mean.
          Fraction.
      - name: basel_correlation
        data_type: double
        description: >
          Basel's corporate correlation at that PD; for `pooled`, the countries' weighted mean.
      - name: calibrated_correlation
        data_type: double
        description: The calibrated asset correlation.
      - name: basel_capital_rate
        data_type: double
        description: Capital at Basel's correlation. Fraction of the loans.
      - name: calibrated_capital_rate
        data_type: double
        description: Capital at the calibrated correlation. Fraction of the loans.
      - name: calibrated_to_basel
        data_type: double
        description: Calibrated over Basel capital. Ratio.
