models:
  - name: rpt_sample_coverage
    description: >
      How much of the tape could be priced? Table A.1 of Mateus and Pinheiro (2021).
      `fct_rejected_rows` gives the reasons.
    data_tests:
      - unique_grain:
          name: rpt_sample_coverage_grain
          arguments: {columns: [bank_id, dimension, segment]}
    columns:
      - name: bank_id
        data_type: varchar
        description: The bank, `(blank)` for rows without one, or `all` for the total.
        constraints: [{type: not_null}]
      - name: dimension
        data_type: varchar
        description: "`all`, `size`, `rating` or `sector`."
        constraints: [{type: not_null}]
      - name: segment
        data_type: varchar
        description: "{{ doc('segment') }}"
        constraints: [{type: not_null}]
      - name: segment_order
        data_type: integer
        description: "{{ doc('segment_order') }}"
      - name: loans_read
        data_type: bigint
        description: Number of rows in `loans`.
      - name: loans_excluded
        data_type: bigint
        description: Number left out on purpose, such as loans to borrowers in default.
      - name: loans_rejected
        data_type: bigint
        description: Number that were unusable.
      - name: loans_priced
        data_type: bigint
        description: Number in `fct_loan_returns`.
      - name: loan_share
        data_type: double
        description: Loans priced, as a fraction of those read.
      - name: amount_read
        data_type: double
        description: Amount of the rows read, where it is a positive number. Money.
      - name: amount_priced
        data_type: double
        description: Amount of the loans priced. Money.
      - name: amount_share
        data_type: double
        description: Amount priced, as a fraction of that read.
