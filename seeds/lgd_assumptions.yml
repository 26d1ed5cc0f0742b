seeds:
  - name: lgd_assumptions
    description: >
      Illustrative loss given default by sector and size. The row with no size serves a firm whose
      size is unknown.
    config:
      column_types:
        sector: varchar
        size: varchar
        lgd: double
