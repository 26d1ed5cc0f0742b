models:
  - name: dim_borrower
    description: >
      Each firm and household pool, as last seen. Facts join on `borrower_id`, and hold the values
      of their own date.
    data_tests:
      - unique_grain:
          name: dim_borrower_grain
          arguments: {columns: [borrower_id]}
    columns:
      - name: borrower_id
        data_type: varchar
        description: "{{ doc('borrower_id') }}"
        constraints: [{type: not_null}]
      - name: is_pool
        data_type: boolean
        description: It is a household pool.
      - name: sector
        data_type: varchar
        description: Its sector in its last month, at its largest lender.
      - name: pd
        data_type: double
        description: >
          One-year probability of default in its last month, at its largest lender. Fraction.
      - name: rating
        data_type: varchar
        description: The rating of that PD.
      - name: size
        data_type: varchar
        description: Its size class. On its latest loan, else in `borrowers`.
      - name: country
        data_type: varchar
        description: Its country. On its latest loan, else in `borrowers`.
      - name: total_assets
        data_type: double
        description: Its balance sheet total. Money. On its latest loan, else in `borrowers`.
      - name: founded_year
        data_type: integer
        description: The year of its founding. On its latest loan, else in `borrowers`.
      - name: is_group_affiliated
        data_type: boolean
        description: It belongs to a group. On its latest loan, else in `borrowers`.
      - name: first_month
        data_type: date
        description: First month in which it is in a portfolio, as its first day.
      - name: last_month
        data_type: date
        description: Last month in which it is in a portfolio, as its first day.
      - name: sort_order
        data_type: integer
        description: Position in which to list it.
