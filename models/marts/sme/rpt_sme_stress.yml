models:
  - name: rpt_sme_stress
    description: >
      Prices by grade when each loan must earn the hurdle on the larger of its economic and its
      regulatory capital (section 2.1 of Liu et al.).
    data_tests:
      - unique_grain:
          name: rpt_sme_stress_grain
          arguments: {columns: [scenario, grade]}
    columns:
      - name: scenario
        data_type: varchar
        description: "{{ doc('sme_scenario') }}"
        constraints: [{type: not_null}]
      - name: grade
        data_type: varchar
        description: "{{ doc('sme_grade_or_all') }}"
        constraints: [{type: not_null}]
      - name: scenario_order
        data_type: integer
        description: The scenario's position, from the mildest.
      - name: grade_order
        data_type: integer
        description: "{{ doc('sme_grade_order') }} Null for the total."
      - name: required_capital_ratio
        data_type: double
        description: Capital required, as a fraction of risk-weighted assets.
      - name: required_leverage_ratio
        data_type: double
        description: Capital required, as a fraction of exposure.
      - name: exposure
        data_type: double
        description: "{{ doc('exposure') }}"
      - name: risk_weighted_assets
        data_type: double
        description: By Basel's IRB formula for the smallest firms. Money.
      - name: priced_capital
        data_type: double
        description: The capital that the loans are priced on. Money.
      - name: leverage_bound_share
        data_type: double
        description: Fraction of the exposure whose capital the leverage floor sets.
      - name: required_rate
        data_type: double
        description: Mean rate that would earn the hurdle on that capital. Fraction, a year.
      - name: added_rate
        data_type: double
        description: How much that exceeds the rate on economic capital alone. Fraction, a year.
      - name: raroc
        data_type: double
        description: Profit over that capital, of the loans that have a rate. Fraction, a year.
      - name: underpriced_share
        data_type: double
        description: Fraction of the exposure with a rate for which it is below the required one.
