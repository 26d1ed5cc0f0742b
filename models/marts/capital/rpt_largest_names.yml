models:
  - name: rpt_largest_names
    description: >
      The 25 largest firms of each portfolio by exposure, and the 25 by economic capital.
    data_tests:
      - unique_grain:
          name: rpt_largest_names_grain
          arguments: {columns: [bank_id, month, ranked_by, rank]}
    columns:
      - name: bank_id
        data_type: varchar
        description: "{{ doc('bank_id') }}"
        constraints: [{type: not_null}]
      - name: month
        data_type: date
        description: "{{ doc('month') }}"
        constraints: [{type: not_null}]
      - name: ranked_by
        data_type: varchar
        description: "`exposure` or `economic_capital`."
        constraints: [{type: not_null}]
      - name: rank
        data_type: bigint
        description: 1 is the largest. Ties go by `borrower_id`.
        constraints: [{type: not_null}]
      - name: borrower_id
        data_type: varchar
        description: The firm.
      - name: sector
        data_type: varchar
        description: The firm's sector.
      - name: pd
        data_type: double
        description: One-year probability of default. Fraction.
      - name: exposure
        data_type: double
        description: "{{ doc('exposure') }}"
      - name: expected_loss_amount
        data_type: double
        description: "{{ doc('expected_loss_amount') }}"
      - name: economic_capital
        data_type: double
        description: The firm's share of the portfolio's economic capital. Money.
      - name: economic_capital_error
        data_type: double
        description: Standard error of `economic_capital`. Money.
      - name: irb_capital
        data_type: double
        description: "{{ doc('irb_capital') }}"
      - name: exposure_share
        data_type: double
        description: Fraction of the portfolio's exposure, pools included.
      - name: capital_share
        data_type: double
        description: Fraction of the portfolio's economic capital, pools included.
      - name: capital_rate
        data_type: double
        description: Economic capital. Fraction of the firm's exposure.
