models:
  - name: fct_portfolio_capital
    description: >
      Each bank's one-year credit loss and capital, for each month's portfolio.
    data_tests:
      - unique_grain:
          name: fct_portfolio_capital_grain
          arguments: {columns: [bank_id, month]}
    columns:
      - name: bank_id
        data_type: varchar
        description: "{{ doc('bank_id') }}"
        constraints: [{type: not_null}]
      - name: month
        data_type: date
        description: "{{ doc('month') }}"
        constraints: [{type: not_null}]
      - name: borrowers
        data_type: bigint
        description: Number of firms and pools.
      - name: exposure
        data_type: double
        description: "{{ doc('exposure') }}"
      - name: expected_loss_amount
        data_type: double
        description: "{{ doc('expected_loss_amount') }}"
      - name: value_at_risk
        data_type: double
        description: "{{ doc('value_at_risk') }}"
      - name: expected_shortfall
        data_type: double
        description: "{{ doc('expected_shortfall') }}"
      - name: economic_capital
        data_type: double
        description: "{{ doc('economic_capital') }}"
      - name: irb_capital
        data_type: double
        description: "{{ doc('irb_capital') }}"
      - name: capital_rate
        data_type: double
        description: Economic capital. Fraction of the exposure.
      - name: irb_capital_rate
        data_type: double
        description: IRB capital. Fraction of the exposure.
      - name: value_at_risk_error
        data_type: double
        description: Standard error of `value_at_risk`. Money.
      - name: expected_shortfall_error
        data_type: double
        description: Standard error of `expected_shortfall`. Money.
      - name: allocation_error_share
        data_type: double
        description: The firms' standard errors of capital, summed. Fraction of their capital.
      - name: trials
        data_type: bigint
        description: Number of simulated years.
      - name: tolerance_met
        data_type: boolean
        description: "{{ doc('tolerance_met') }}"
      - name: confidence
        data_type: double
        description: Confidence level of value at risk and expected shortfall. Fraction.
      - name: capital_measure
        data_type: varchar
        description: "`value_at_risk` or `expected_shortfall`, whichever economic capital rests on."
      - name: allocation_method
        data_type: varchar
        description: >
          How capital is shared out: by `value_at_risk` or `expected_shortfall` contributions or,
          in a lumpy book, `scaled_expected_shortfall`.
      - name: simulation_method
        data_type: varchar
        description: The estimator, `conditional` or `plain`; or `exact` where no trial was needed.
