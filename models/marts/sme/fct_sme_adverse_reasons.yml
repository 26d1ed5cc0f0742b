models:
  - name: fct_sme_adverse_reasons
    description: >
      Up to four features that raise each applicant's score the most. An applicant who is at least
      average in every feature has no row.
    data_tests:
      - unique_grain:
          name: fct_sme_adverse_reasons_grain
          arguments: {columns: [application_id, reason_rank]}
    columns:
      - name: application_id
        data_type: varchar
        description: "{{ doc('sme_application_id') }}"
        constraints: [{type: not_null}]
      - name: reason_rank
        data_type: bigint
        description: 1 for the main reason.
        constraints: [{type: not_null}]
      - name: feature
        data_type: varchar
        description: "{{ doc('sme_feature') }}"
      - name: bin
        data_type: varchar
        description: "{{ doc('sme_bin') }}"
      - name: value
        data_type: double
        description: The applicant's value, if it is a number.
      - name: score_impact
        data_type: double
        description: >
          How far the score would fall if this feature had the development sample's mean points.
