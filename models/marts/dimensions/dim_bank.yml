models:
  - name: dim_bank
    description: >
      Each bank with loans or a portfolio. Facts join on `bank_id`.
    data_tests:
      - unique_grain:
          name: dim_bank_grain
          arguments: {columns: [bank_id]}
    columns:
      - name: bank_id
        data_type: varchar
        description: "{{ doc('bank_id') }}"
        constraints: [{type: not_null}]
      - name: sort_order
        data_type: integer
        description: Position in which to list it.
      - name: first_month
        data_type: date
        description: First month with a portfolio, as its first day.
      - name: last_month
        data_type: date
        description: Last month with a portfolio, as its first day.
