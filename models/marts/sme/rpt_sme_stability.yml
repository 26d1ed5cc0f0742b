models:
  - name: rpt_sme_stability
    description: >
      Population stability of the score and of each feature, by bin. A frozen model compares all
      applications with its development sample, and a fitted one those with no outcome.
    data_tests:
      - unique_grain:
          name: rpt_sme_stability_grain
          arguments: {columns: [variable_type, variable, bin_order]}
    columns:
      - name: variable_type
        data_type: varchar
        description: "`score` or `feature`."
        constraints: [{type: not_null}]
      - name: variable
        data_type: varchar
        description: "`score`, or the feature."
        constraints: [{type: not_null}]
      - name: bin_order
        data_type: bigint
        description: The bin's position, from 1.
        constraints: [{type: not_null}]
      - name: bin
        data_type: varchar
        description: A decile of the development scores, or a bin of the feature.
      - name: development_count
        data_type: bigint
        description: Development applications in the bin.
      - name: current_count
        data_type: bigint
        description: Current applications in the bin.
      - name: development_share
        data_type: double
        description: Their fraction of the development sample.
      - name: current_share
        data_type: double
        description: Their fraction of the current one.
      - name: contribution
        data_type: double
        description: The bin's part of the index.
      - name: stability_index
        data_type: double
        description: The variable's population stability index, repeated on each of its bins.
      - name: stability
        data_type: varchar
        description: >
          `stable` up to 0.1, `watch` up to 0.25, else `shifted`; `too_few` where chance explains
          an index above 0.1.
