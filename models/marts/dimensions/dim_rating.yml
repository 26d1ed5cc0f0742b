models:
  - name: dim_rating
    description: >
      The rating scale, best first. Facts join on `rating`.
    data_tests:
      - unique_grain:
          name: dim_rating_grain
          arguments: {columns: [rating]}
    columns:
      - name: rating
        data_type: varchar
        description: The rating.
        constraints: [{type: not_null}]
      - name: pd_lower
        data_type: double
        description: The rating holds PDs above this. Fraction.
      - name: pd_upper
        data_type: double
        description: The highest PD in the rating. Fraction.
      - name: sort_order
        data_type: integer
        description: Position in which to list it.
