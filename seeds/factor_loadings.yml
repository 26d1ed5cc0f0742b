seeds:
  - name: factor_loadings
    description: >
      Illustrative loadings of firms on their sector's factor. A loading squared is the asset
      correlation.
    config:
      column_types:
        factor: varchar
        loading: double
