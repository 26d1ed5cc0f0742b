models:
  - name: rpt_sme_scorecard
    description: >
      The bins of each selected feature, with their evidence and points. A sub-model's log-odds
      are its base points plus the bins' points, times ln 2 / 20.
    data_tests:
      - unique_grain:
          name: rpt_sme_scorecard_grain
          arguments: {columns: [feature, bin_order]}
    columns:
      - name: feature
        data_type: varchar
        description: "{{ doc('sme_feature') }}"
        constraints: [{type: not_null}]
      - name: bin_order
        data_type: bigint
        description: The bin's position, from 1.
        constraints: [{type: not_null}]
      - name: sub_model
        data_type: varchar
        description: "{{ doc('sme_sub_model') }}"
      - name: bin
        data_type: varchar
        description: "{{ doc('sme_bin') }}"
      - name: bin_type
        data_type: varchar
        description: "`range`, `categories`, `other` or `missing`."
      - name: lower_bound
        data_type: double
        description: A range holds values above this. Null if it is open.
      - name: upper_bound
        data_type: double
        description: A range holds values up to and including this. Null if it is open.
      - name: applicants
        data_type: bigint
        description: Applications of the fitted sample in the bin.
      - name: defaults
        data_type: bigint
        description: How many of them defaulted.
      - name: default_rate
        data_type: double
        description: Defaults over applicants. Fraction.
      - name: woe
        data_type: double
        description: >
          Weight of evidence: the log of the bin's share of non-defaults over its share of
          defaults, smoothed.
      - name: coefficient
        data_type: double
        description: The feature's coefficient.
      - name: adjustment
        data_type: double
        description: Log-odds added to coefficient × woe, given the other features.
      - name: points
        data_type: double
        description: >
          Their sum, scaled so that 20 more points double the odds of default. Null for a number
          in the paper recipe, whose bins only monitor it.
