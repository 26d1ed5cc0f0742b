models:
  - name: rpt_summary_statistics
    description: >
      What do the priced loans look like? Table 1 of Mateus and Pinheiro (2021).
    data_tests:
      - unique_grain:
          name: rpt_summary_statistics_grain
          arguments: {columns: [bank_id, variable]}
    columns:
      - name: bank_id
        data_type: varchar
        description: "{{ doc('bank_id_or_all') }}"
        constraints: [{type: not_null}]
      - name: variable
        data_type: varchar
        description: >
          `fixed_interest_rate`, `spread`, `average_maturity_months`, `pd`, `lgd`, `capital_rate`,
          `fee_ratio` or `cost_ratio`.
        constraints: [{type: not_null}]
      - name: unit
        data_type: varchar
        description: "`fraction` or `months`."
      - name: weighting
        data_type: varchar
        description: >
          `exposure`, or `none` for the two ratios, in which each bank's quarter counts once.
      - name: sort_order
        data_type: integer
        description: The variable's position in the table.
      - name: observations
        data_type: bigint
        description: Number of loans, or of banks' quarters.
      - name: mean
        data_type: double
        description: Weighted mean. In the variable's `unit`.
      - name: standard_deviation
        data_type: double
        description: Root of the weighted mean squared deviation. In the variable's `unit`.
      - name: minimum
        data_type: double
        description: Lowest value. In the variable's `unit`.
      - name: p10
        data_type: double
        description: Weighted 10th percentile. In the variable's `unit`.
      - name: p25
        data_type: double
        description: Weighted lower quartile. In the variable's `unit`.
      - name: p50
        data_type: double
        description: Weighted median. In the variable's `unit`.
      - name: p75
        data_type: double
        description: Weighted upper quartile. In the variable's `unit`.
      - name: p90
        data_type: double
        description: Weighted 90th percentile. In the variable's `unit`.
      - name: maximum
        data_type: double
        description: Highest value. In the variable's `unit`.
