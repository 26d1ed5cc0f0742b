models:
  - name: rpt_input_tables
    description: >
      What became of each input table's rows.
    data_tests:
      - unique_grain:
          name: rpt_input_tables_grain
          arguments: {columns: [table_name]}
    columns:
      - name: table_name
        data_type: varchar
        description: "{{ doc('table_name') }}"
        constraints: [{type: not_null}]
      - name: files
        data_type: bigint
        description: Number of files read.
      - name: rows_read
        data_type: bigint
        description: Number of data rows in them.
      - name: rows_used
        data_type: bigint
        description: Number of rows used.
      - name: rows_rejected
        data_type: bigint
        description: Number of unusable rows.
      - name: rows_excluded
        data_type: bigint
        description: Number of rows left out on purpose.
      - name: rejected_row_share
        data_type: double
        description: Rejected fraction of the rows that were not excluded.
      - name: rejected_amount_share
        data_type: double
        description: The same by amount, where the table has one.
