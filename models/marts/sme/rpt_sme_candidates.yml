models:
  - name: rpt_sme_candidates
    description: >
      The candidate models, each with one feature more than the last, and their k-fold AUCs. Each
      fold bins, screens and selects anew. Empty for a frozen model.
    data_tests:
      - unique_grain:
          name: rpt_sme_candidates_grain
          arguments: {columns: [features]}
    columns:
      - name: features
        data_type: bigint
        description: Features in the candidate.
        constraints: [{type: not_null}]
      - name: added_feature
        data_type: varchar
        description: The feature that it adds, on the whole sample.
      - name: in_sample_auc
        data_type: double
        description: Its AUC on the rows that it was fitted to.
      - name: mean_auc
        data_type: double
        description: Mean of the held-out folds' AUCs.
      - name: auc_standard_deviation
        data_type: double
        description: Their standard deviation.
      - name: lowest_auc
        data_type: double
        description: The worst fold's.
      - name: merit
        data_type: double
        description: The mean less its standard error. The highest wins.
      - name: is_selected
        data_type: boolean
        description: Whether it is the model.
