models:
  - name: rpt_headlines
    description: >
      The build's headline figures.
    data_tests:
      - unique_grain:
          name: rpt_headlines_grain
          arguments: {columns: [metric]}
    columns:
      - name: subject
        data_type: varchar
        description: The subject, as a heading.
      - name: metric
        data_type: varchar
        description: The figure's name.
        constraints: [{type: not_null}]
      - name: label
        data_type: varchar
        description: The figure in words.
      - name: value
        data_type: double
        description: The figure, in `unit`.
      - name: unit
        data_type: varchar
        description: "`count`, `money`, `fraction` or `ratio`."
      - name: sort_order
        data_type: integer
        description: The order in which to show the figures.
