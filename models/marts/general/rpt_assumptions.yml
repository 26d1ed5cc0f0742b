models:
  - name: rpt_assumptions
    description: >
      Each setting, default and assumption that the build used, and where it came from.
    data_tests:
      - unique_grain:
          name: rpt_assumptions_grain
          arguments: {columns: [kind, name, source]}
    columns:
      - name: kind
        data_type: varchar
        description: "`setting`, `column default` or `table`."
        constraints: [{type: not_null}]
      - name: name
        data_type: varchar
        description: The setting, or the table and its entry.
        constraints: [{type: not_null}]
      - name: value
        data_type: varchar
        description: The value used. Null for a setting that is unset.
      - name: source
        data_type: varchar
        description: >
          Where it came from: `default`, `fairspread.yml`, `command line`, `seed` or `input`.
        constraints: [{type: not_null}]
      - name: is_illustrative
        data_type: boolean
        description: >
          The build used a built-in value that rests on no source. Replace it with your own.
      - name: row_count
        data_type: bigint
        description: Number of input rows that it applied to.
      - name: description
        data_type: varchar
        description: What it means.
