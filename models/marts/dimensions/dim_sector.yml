models:
  - name: dim_sector
    description: >
      Each sector and pool factor in the loans and portfolios. Facts join on `sector`.
    data_tests:
      - unique_grain:
          name: dim_sector_grain
          arguments: {columns: [sector]}
    columns:
      - name: sector
        data_type: varchar
        description: "{{ doc('sector') }}"
        constraints: [{type: not_null}]
      - name: sector_name
        data_type: varchar
        description: Its name for display.
      - name: nace_sections
        data_type: varchar
        description: Its NACE sections in the revision set. Null for your own factors.
      - name: is_pool
        data_type: boolean
        description: Only household pools use it.
      - name: sort_order
        data_type: integer
        description: Position in which to list it.
