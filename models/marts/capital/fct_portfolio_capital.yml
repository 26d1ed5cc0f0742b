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
        description: The smallest loss that is not exceeded with probability `confidence`. Money.
      - name: expected_shortfall
        data_type: double
        description: Mean loss in the worst 1 − `confidence` of years. Money.
      - name: economic_capital
        data_type: double
        description: "{{ doc('economic_capital') }}"
      - name: value_at_risk_error
        data_type: double
        description: Standard error of `value_at_risk`. Money.
      - name: trials
        data_type: bigint
        description: Number of simulated years.
      - name: allocation_method
        data_type: varchar
        description: >
          How capital is shared out: by `value_at_risk` or `expected_shortfall` contributions or,
          in a lumpy book, `scaled_expected_shortfall`.
