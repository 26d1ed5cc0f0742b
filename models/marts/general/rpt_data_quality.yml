models:
  - name: rpt_data_quality
    description: >
      The result of each check on the inputs and the results.
    columns:
      - name: check_name
        data_type: varchar
        description: The check.
      - name: table_name
        data_type: varchar
        description: "{{ doc('table_name') }}"
      - name: status
        data_type: varchar
        description: "`pass`, `info`, `warning`, or `error`, which stops publication."
      - name: failing_count
        data_type: bigint
        description: Number of rows or items at fault.
      - name: message
        data_type: varchar
        description: What is wrong, and the remedy.
