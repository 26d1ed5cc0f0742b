models:
  - name: rpt_diversification_benefit
    description: >
      Stressed capital held country by country against that of one pooled portfolio. One row, or
      none if no country is pooled.
    columns:
      - name: standalone_capital_rate
        data_type: double
        description: >
          Weighted mean of the countries' stressed capital. Fraction of the pooled loans.
      - name: pooled_capital_rate
        data_type: double
        description: >
          Highest less mean annual loss rate of the pooled portfolio. Fraction of its loans.
      - name: pooled_to_standalone
        data_type: double
        description: "{{ doc('pooled_to_standalone') }}"
      - name: pooled_to_standalone_lower
        data_type: double
        description: "{{ doc('interval_lower') }}"
      - name: pooled_to_standalone_upper
        data_type: double
        description: "{{ doc('interval_upper') }}"
      - name: countries
        data_type: bigint
        description: Countries pooled.
      - name: years
        data_type: bigint
        description: Complete calendar years of the pooled series.
      - name: first_year
        data_type: bigint
        description: The first of them.
      - name: last_year
        data_type: bigint
        description: The last of them.
      - name: worst_year
        data_type: bigint
        description: The year of the highest pooled loss rate.
      - name: pooled_mean_loss_rate
        data_type: double
        description: Mean annual pooled loss rate. Fraction.
      - name: pooled_max_loss_rate
        data_type: double
        description: Highest annual pooled loss rate. Fraction.
