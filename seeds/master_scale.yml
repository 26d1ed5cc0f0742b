seeds:
  - name: master_scale
    description: >
      The 19 grades of Liu et al. (2019), who give no bounds. These are illustrative: each is about
      1.5 times the one before. They are no rating agency's default rates.
    config:
      column_types:
        grade: varchar
        pd_upper: double
