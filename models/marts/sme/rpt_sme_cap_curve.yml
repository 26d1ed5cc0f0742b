models:
  - name: rpt_sme_cap_curve
    description: >
      The cumulative accuracy profile (Figure 1 of Liu et al.), at each percent of the applicants
      with an outcome.
    data_tests:
      - unique_grain:
          name: rpt_sme_cap_curve_grain
          arguments: {columns: [scores, applicant_share]}
    columns:
      - name: scores
        data_type: varchar
        description: "`rated` for the published scores, or `out_of_fold`."
        constraints: [{type: not_null}]
      - name: applicant_share
        data_type: double
        description: Fraction of the applicants, taken from the worst score on.
        constraints: [{type: not_null}]
      - name: default_share
        data_type: double
        description: Fraction of the defaults among them.
      - name: perfect_default_share
        data_type: double
        description: The same for a perfect model.
