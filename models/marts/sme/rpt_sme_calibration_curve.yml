models:
  - name: rpt_sme_calibration_curve
    description: >
      The curve from score to PD (Figure 3 of Liu et al.), with the outcomes at each whole score.
    data_tests:
      - unique_grain:
          name: rpt_sme_calibration_curve_grain
          arguments: {columns: [score]}
    columns:
      - name: score
        data_type: bigint
        description: From 0 to 100.
        constraints: [{type: not_null}]
      - name: pd
        data_type: double
        description: The curve's PD there. Fraction.
      - name: tested_applicants
        data_type: bigint
        description: >
          Applications with an outcome whose out-of-fold score, or frozen model's score, rounds to
          it.
      - name: defaults
        data_type: bigint
        description: How many of them defaulted.
      - name: default_rate
        data_type: double
        description: Defaults over applicants. Fraction.
