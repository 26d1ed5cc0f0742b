models:
  - name: rpt_pooled_correlation
    description: >
      The pooled portfolio's asset correlation against the median country's.
    data_tests:
      - unique_grain:
          name: rpt_pooled_correlation_grain
          arguments: {columns: [frequency, method, quantiles]}
    columns:
      - name: frequency
        data_type: varchar
        description: "{{ doc('loss_frequency') }}"
        constraints: [{type: not_null}]
      - name: method
        data_type: varchar
        description: "{{ doc('vasicek_method') }}"
        constraints: [{type: not_null}]
      - name: quantiles
        data_type: integer
        description: "{{ doc('quantiles') }}"
      - name: pooled_correlation
        data_type: double
        description: Asset correlation of the pooled portfolio.
      - name: median_country_correlation
        data_type: double
        description: Median asset correlation of the pooled countries that have a fit.
      - name: pooled_to_median
        data_type: double
        description: Pooled over median correlation. Ratio. Null where the median is zero.
      - name: pooled_to_median_lower
        data_type: double
        description: "{{ doc('interval_lower') }}"
      - name: pooled_to_median_upper
        data_type: double
        description: "{{ doc('interval_upper') }}"
      - name: countries
        data_type: bigint
        description: Countries in the median.
      - name: countries_below_pooled
        data_type: bigint
        description: Those of them with a lower correlation than the pooled portfolio.
