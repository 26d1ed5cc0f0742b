models:
  - name: rpt_concentration
    description: >
      How concentrated each portfolio is, what its large names cost and what its mix of sectors
      saves. Capital here is value at risk less expected loss, whatever `capital_measure` says.
    data_tests:
      - unique_grain:
          name: rpt_concentration_grain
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
      - name: firms
        data_type: bigint
        description: Number of firms.
      - name: herfindahl_index
        data_type: double
        description: >
          Sum of the squares of each firm's share of the exposure to firms. 1 for a single firm,
          null for none.
      - name: effective_firms
        data_type: double
        description: The number of equal firms that has the same Herfindahl index.
      - name: largest_firm_share
        data_type: double
        description: The largest firm. Fraction of the exposure to firms.
      - name: ten_largest_share
        data_type: double
        description: The ten largest firms. Fraction of the exposure to firms.
      - name: sector_herfindahl_index
        data_type: double
        description: >
          Sum of the squares of each sector's and pool's share of the exposure. At most 1.
      - name: diversified_capital
        data_type: double
        description: The portfolio's value at risk less expected loss. Money.
      - name: granular_capital
        data_type: double
        description: The same if every firm were split into very many small ones. Money.
      - name: name_concentration_add_on
        data_type: double
        description: "Diversified less granular capital: the cost of large names. Money."
      - name: name_concentration_share
        data_type: double
        description: The add-on. Fraction of diversified capital; null unless that is positive.
      - name: standalone_capital
        data_type: double
        description: Sum of the capital that each sector and pool would need alone. Money.
      - name: diversification_benefit
        data_type: double
        description: Standalone less diversified capital. Money.
      - name: diversification_share
        data_type: double
        description: The benefit. Fraction of standalone capital; null unless that is positive.
