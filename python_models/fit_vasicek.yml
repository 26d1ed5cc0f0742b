models:
  - name: fit_vasicek
    description: >
      Calibrates the Vasicek model to each country and to the pooled portfolio, and resamples the
      years. Outputs `calibrations`, `quantiles`, `correlation_ratios` and `capital_ratio`.
