models:
  - name: dim_month
    description: >
      Every month from the first loan or portfolio to the last. Facts join their `month`,
      `origination_month` or `capital_month` on `month`.
    data_tests:
      - unique_grain:
          name: dim_month_grain
          arguments: {columns: [month]}
    columns:
      - name: month
        data_type: date
        description: The month, as its first day.
        constraints: [{type: not_null}]
      - name: month_name
        data_type: varchar
        description: "Such as `2019-06`: its segment in the reports."
      - name: month_end
        data_type: date
        description: Its last day.
      - name: quarter_name
        data_type: varchar
        description: Such as `2019-Q2`.
      - name: year
        data_type: integer
        description: The calendar year.
      - name: sort_order
        data_type: integer
        description: Position in which to list it.
