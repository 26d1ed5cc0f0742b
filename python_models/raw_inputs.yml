models:
  - name: raw_inputs
    description: >
      Reads the input folder, or writes and reads the demo. Its outputs are one per input table,
      with every row and the reason for any it cannot use, plus `settings`, `setting_values`,
      `files`, `notes`, `defaults`, `expectations` and `suite_files`.
