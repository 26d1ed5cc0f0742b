models:
  - name: rpt_multi_factor_benefit
    description: >
      Standalone against pooled capital when each country has a factor of its own. One row, or
      none if no country is pooled.
    columns:
      - name: confidence
        data_type: double
        description: Confidence level of value at risk. Fraction.
      - name: standalone_capital_rate
        data_type: double
        description: Weighted mean of the countries' own capital. Fraction of the pooled loans.
      - name: pooled_capital_rate
        data_type: double
        description: >
          One-year value at risk of the pooled portfolio, less expected loss. Fraction of its
          loans.
      - name: pooled_to_standalone
        data_type: double
        description: "{{ doc('pooled_to_standalone') }}"
      - name: pooled_capital_rate_error
        data_type: double
        description: Standard error of the simulation, not of the estimated parameters. Fraction.
      - name: trials
        data_type: bigint
        description: >
          Trials simulated. 0 where under two countries carry risk, and the result is exact.
      - name: reason
        data_type: varchar
        description: "{{ doc('missing_reason') }}"
