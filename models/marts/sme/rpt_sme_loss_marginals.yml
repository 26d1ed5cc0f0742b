models:
  - name: rpt_sme_loss_marginals
    description: >
      The distribution of each grade's yearly loss rate, for the grades that can lose: a mass at
      zero and a kernel density, scaled to the grade's expected loss.
    data_tests:
      - unique_grain:
          name: rpt_sme_loss_marginals_grain
          arguments: {columns: [grade]}
    columns:
      - name: grade
        data_type: varchar
        description: "{{ doc('sme_grade') }}"
        constraints: [{type: not_null}]
      - name: grade_order
        data_type: integer
        description: "{{ doc('sme_grade_order') }}"
      - name: fitted_to
        data_type: varchar
        description: >
          `observed` periods, `simulated` years, or `single_default` where those hold under three
          losses.
      - name: periods
        data_type: bigint
        description: Periods or years in its history.
      - name: periods_with_loss
        data_type: bigint
        description: Those with a loss.
      - name: history_loss_rate
        data_type: double
        description: Their mean loss rate, before scaling. Fraction of exposure.
      - name: zero_loss_share
        data_type: double
        description: Probability of no loss.
      - name: bandwidth
        data_type: double
        description: Of the Gaussian kernel, on the square root of the loss rate.
      - name: mean_loss_rate
        data_type: double
        description: The distribution's mean, which is expected loss. Fraction of exposure.
      - name: median_loss_rate
        data_type: double
        description: Its median. Fraction of exposure.
      - name: tail_loss_rate
        data_type: double
        description: Its quantile at `sme_confidence`. Fraction of exposure.
