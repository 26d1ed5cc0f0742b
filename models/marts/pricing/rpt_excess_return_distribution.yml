models:
  - name: rpt_excess_return_distribution
    description: >
      How are excess returns distributed? A weighted histogram in steps of 0.25 points from −10%
      to 10%, with an open bin at each end. Empty bins have no row. Figure 1 of Mateus and
      Pinheiro (2021).
    data_tests:
      - unique_grain:
          name: rpt_excess_return_distribution_grain
          arguments: {columns: [bank_id, sample, weighting, bin]}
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
      - name: bin
        data_type: integer
        description: The bin's position, from −41 to 40. Bin 0 starts at an excess return of zero.
        constraints: [{type: not_null}]
      - name: from_return
        data_type: double
        description: The bin's lower end, included. Fraction, a year. Null for the first.
      - name: to_return
        data_type: double
        description: The bin's upper end, excluded. Fraction, a year. Null for the last.
      - name: loans
        data_type: bigint
        description: "{{ doc('loan_count') }}"
      - name: weight_share
        data_type: double
        description: The bin's fraction of the weight of the bank's sample.
      - name: cumulative_share
        data_type: double
        description: The fraction of the weight in this bin and below.
      - name: density
        data_type: double
        description: "`weight_share` over the bin's width as a fraction. Null for the open bins."
