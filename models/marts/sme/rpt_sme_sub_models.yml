models:
  - name: rpt_sme_sub_models
    description: >
      Each sub-model's saturation transform (equation 2) and weight (equation 6).
    data_tests:
      - unique_grain:
          name: rpt_sme_sub_models_grain
          arguments: {columns: [sub_model]}
    columns:
      - name: sub_model
        data_type: varchar
        description: "{{ doc('sme_sub_model') }}"
        constraints: [{type: not_null}]
      - name: features
        data_type: bigint
        description: Its number of features.
      - name: weight
        data_type: double
        description: Its share of the score. Fraction.
      - name: intercept
        data_type: double
        description: Log-odds of default with no points.
      - name: base_points
        data_type: double
        description: The intercept in points.
      - name: median
        data_type: double
        description: "Median log-odds of the fitted sample: mu in equation 2."
      - name: standard_deviation
        data_type: double
        description: "Their standard deviation: sigma in equation 2."
      - name: auc
        data_type: double
        description: Its AUC alone, on this build's outcomes.
