models:
  - name: fct_country_loss_rates
    description: >
      Loss rates of each included country and of the pooled portfolio, at the annual frequency,
      their own and that of the pooled series. Complete periods only.
    data_tests:
      - unique_grain:
          name: fct_country_loss_rates_grain
          arguments: {columns: [portfolio, frequency, period]}
    columns:
      - name: portfolio
        data_type: varchar
        description: "{{ doc('country_portfolio') }}"
        constraints: [{type: not_null}]
      - name: frequency
        data_type: varchar
        description: "{{ doc('loss_frequency') }}"
        constraints: [{type: not_null}]
      - name: period
        data_type: date
        description: The period's first day.
        constraints: [{type: not_null}]
      - name: period_months
        data_type: integer
        description: "The period's length: 12, 3 or 1."
      - name: loss_rate
        data_type: double
        description: >
          Losses over the opening stock, summed over the period's parts. Fraction, per period.
      - name: loan_stock
        data_type: double
        description: Loans of the reporting countries at the period's start. Money.
      - name: countries
        data_type: bigint
        description: Countries that report; in a pooled year, the fewest in any of its periods.
