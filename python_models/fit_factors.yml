models:
  - name: fit_factors
    description: >
      Estimates loadings and factor correlations from default rates. Outputs `loadings`, `pairs`
      and `combined`: the estimates and the seed's other pairs as one valid matrix.
