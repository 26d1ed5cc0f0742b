models:
  - name: rpt_sector_capital
    description: >
      Each portfolio's capital by sector and pool: within the portfolio, and if the sector stood
      alone.
    data_tests:
      - unique_grain:
          name: rpt_sector_capital_grain
          arguments: {columns: [bank_id, month, sector]}
    columns:
      - name: bank_id
        data_type: varchar
        description: "{{ doc('bank_id') }}"
        constraints: [{type: not_null}]
      - name: month
        data_type: date
        description: "{{ doc('month') }}"
        constraints: [{type: not_null}]
      - name: sector
        data_type: varchar
        description: "{{ doc('sector') }}"
        constraints: [{type: not_null}]
      - name: is_pool
        data_type: boolean
        description: The sector holds only household pools.
      - name: borrowers
        data_type: bigint
        description: Number of firms and pools.
      - name: exposure
        data_type: double
        description: "{{ doc('exposure') }}"
      - name: expected_loss_amount
        data_type: double
        description: "{{ doc('expected_loss_amount') }}"
      - name: economic_capital
        data_type: double
        description: The sector's share of the portfolio's economic capital. Money.
      - name: irb_capital
        data_type: double
        description: "{{ doc('irb_capital') }}"
      - name: exposure_share
        data_type: double
        description: Fraction of the portfolio's exposure.
      - name: capital_share
        data_type: double
        description: Fraction of the portfolio's economic capital.
      - name: capital_rate
        data_type: double
        description: Economic capital. Fraction of the sector's exposure.
      - name: standalone_capital
        data_type: double
        description: Value at risk less expected loss of this sector's borrowers alone. Money.
      - name: diversified_capital
        data_type: double
        description: >
          The sector's share of the portfolio's value at risk less expected loss. It is
          `economic_capital` unless `capital_measure` is expected shortfall. Money.
      - name: diversification_benefit
        data_type: double
        description: Standalone less diversified capital. Money.
