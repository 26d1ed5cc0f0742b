models:
  - name: fct_stressed_capital
    description: >
      The capital that each included country needed to survive its worst year, and its part in
      that of the pooled portfolio. With `rpt_diversification_benefit`, Figure 1 of Jokivuolle and
      Virén (2019).
    data_tests:
      - unique_grain:
          name: fct_stressed_capital_grain
          arguments: {columns: [country]}
    columns:
      - name: country
        data_type: varchar
        description: "{{ doc('country') }}"
        constraints: [{type: not_null}]
      - name: weight
        data_type: double
        description: "{{ doc('country_weight') }}"
      - name: years
        data_type: bigint
        description: Complete calendar years.
      - name: worst_year
        data_type: bigint
        description: The year of the highest loss rate; the first, if several.
      - name: mean_loss_rate
        data_type: double
        description: Mean annual loss rate. Fraction.
      - name: max_loss_rate
        data_type: double
        description: Highest annual loss rate. Fraction.
      - name: stressed_capital_rate
        data_type: double
        description: Highest less mean annual loss rate. Fraction of the country's loans.
      - name: standalone_contribution_rate
        data_type: double
        description: "{{ doc('standalone_contribution_rate') }}"
      - name: pooled_contribution_rate
        data_type: double
        description: >
          The country's losses in the worst pooled year, less their mean. Fraction of the pooled
          loans. Sums to pooled capital, and can be negative.
      - name: pooled_contribution_share
        data_type: double
        description: "{{ doc('pooled_contribution_share') }}"
