models:
  - name: rpt_sme_capital_adequacy
    description: >
      Whether the capital held against all the applications meets each regulatory scenario.
    data_tests:
      - unique_grain:
          name: rpt_sme_capital_adequacy_grain
          arguments: {columns: [scenario]}
    columns:
      - name: scenario
        data_type: varchar
        description: "{{ doc('sme_scenario') }}"
        constraints: [{type: not_null}]
      - name: scenario_order
        data_type: integer
        description: The scenario's position, from the mildest.
      - name: available_capital
        data_type: double
        description: "`sme_available_capital`, or else economic capital. Money."
      - name: capital_ratio
        data_type: double
        description: That over risk-weighted assets. Fraction.
      - name: required_capital_ratio
        data_type: double
        description: Capital required, as a fraction of risk-weighted assets.
      - name: leverage_ratio
        data_type: double
        description: That over exposure. Fraction.
      - name: required_leverage_ratio
        data_type: double
        description: Capital required, as a fraction of exposure.
      - name: required_capital
        data_type: double
        description: The larger of the two requirements, for the portfolio as a whole. Money.
      - name: capital_shortfall
        data_type: double
        description: What is lacking, if anything. Money.
      - name: is_adequate
        data_type: boolean
        description: Whether both requirements are met.
