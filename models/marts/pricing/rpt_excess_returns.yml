models:
  - name: rpt_excess_returns
    description: >
      Excess returns of groups of loans: weighted mean, quartiles and underpriced share.
    data_tests:
      - unique_grain:
          name: rpt_excess_returns_grain
          arguments: {columns: [bank_id, sample, weighting, dimension, segment]}
    columns:
      - name: bank_id
        data_type: varchar
        description: "{{ doc('bank_id_or_all') }}"
        constraints: [{type: not_null}]
      - name: sample
        data_type: varchar
        description: "{{ doc('sample') }}"
        constraints: [{type: not_null}]
      - name: weighting
        data_type: varchar
        description: "{{ doc('weighting') }}"
        constraints: [{type: not_null}]
      - name: dimension
        data_type: varchar
        description: What the loans are split by, or `all`.
        constraints: [{type: not_null}]
      - name: segment
        data_type: varchar
        description: The value of the dimension, or `all`.
        constraints: [{type: not_null}]
      - name: loans
        data_type: bigint
        description: Number of loans.
      - name: weight_share
        data_type: double
        description: The segment's fraction of the sample's weight.
      - name: excess_return
        data_type: double
        description: "{{ doc('excess_return') }}"
      - name: equity_return
        data_type: double
        description: "{{ doc('equity_return') }}"
      - name: p25
        data_type: double
        description: Weighted lower quartile of the excess return. Fraction, a year.
      - name: p50
        data_type: double
        description: Weighted median of the excess return. Fraction, a year.
      - name: p75
        data_type: double
        description: Weighted upper quartile of the excess return. Fraction, a year.
      - name: underpriced_share
        data_type: double
        description: "{{ doc('underpriced_share') }}"
