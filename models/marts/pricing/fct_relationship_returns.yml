models:
  - name: fct_relationship_returns
    description: >
      Which customers do not pay their way? Each borrower's return over all its priced loans at a
      bank, in which good loans offset bad ones.
    data_tests:
      - unique_grain:
          name: fct_relationship_returns_grain
          arguments: {columns: [bank_id, borrower_id]}
    columns:
      - name: bank_id
        data_type: varchar
        description: "{{ doc('bank_id') }}"
        constraints: [{type: not_null}]
      - name: borrower_id
        data_type: varchar
        description: The firm.
        constraints: [{type: not_null}]
      - name: shortfall_rank
        data_type: bigint
        description: Position in the bank by `excess_amount`. 1 is the largest shortfall.
      - name: loans
        data_type: bigint
        description: "{{ doc('loan_count') }}"
      - name: underpriced_loans
        data_type: bigint
        description: Number of loans with a negative excess return.
      - name: first_origination_date
        data_type: date
        description: The day on which the first loan started.
      - name: last_origination_date
        data_type: date
        description: The day on which the last loan started.
      - name: amount
        data_type: double
        description: "{{ doc('amount_lent') }}"
      - name: excess_return
        data_type: double
        description: Excess return, weighted by amount. Fraction, a year.
      - name: long_run_excess_return
        data_type: double
        description: Excess return, weighted by amount × average maturity. Fraction, a year.
      - name: capital_rate
        data_type: double
        description: "{{ doc('capital_rate') }}"
      - name: equity_return
        data_type: double
        description: "{{ doc('equity_return') }}"
      - name: excess_amount
        data_type: double
        description: Amount × excess return. Money, a year.
      - name: shortfall_amount
        data_type: double
        description: What the relationship as a whole lacks to break even, or 0. Money, a year.
      - name: loan_shortfall_amount
        data_type: double
        description: "{{ doc('group_shortfall') }}"
