models:
  - name: fct_loss_distribution
    description: >
      Quantiles of each portfolio's one-year loss, from the body to 99.99%.
    data_tests:
      - unique_grain:
          name: fct_loss_distribution_grain
          arguments: {columns: [bank_id, month, probability]}
    columns:
      - name: bank_id
        data_type: varchar
        description: "{{ doc('bank_id') }}"
        constraints: [{type: not_null}]
      - name: month
        data_type: date
        description: "{{ doc('month') }}"
        constraints: [{type: not_null}]
      - name: probability
        data_type: double
        description: Chance that the year's loss is at most `loss_amount`. Fraction.
        constraints: [{type: not_null}]
      - name: loss_amount
        data_type: double
        description: The smallest loss that is not exceeded with this probability. Money.
      - name: loss_error
        data_type: double
        description: Standard error of `loss_amount`. Money.
      - name: loss_rate
        data_type: double
        description: The same loss. Fraction of the exposure.
      - name: is_value_at_risk
        data_type: boolean
        description: The probability is the `confidence` setting.
