models:
  - name: rpt_sme_loss_distribution
    description: >
      The portfolio's yearly loss under each copula (Figure 5 of Liu et al.), on common bins.
    data_tests:
      - unique_grain:
          name: rpt_sme_loss_distribution_grain
          arguments: {columns: [family, bin_order]}
    columns:
      - name: family
        data_type: varchar
        description: A copula, or `one_factor` for the simulated years themselves.
        constraints: [{type: not_null}]
      - name: bin_order
        data_type: bigint
        description: The bin's position, from 1.
        constraints: [{type: not_null}]
      - name: loss_from
        data_type: double
        description: The bin holds losses from this on. Money.
      - name: loss_to
        data_type: double
        description: The bin holds losses below this. Money. Null for the last, open bin.
      - name: loss_rate
        data_type: double
        description: The bin's middle. Fraction of exposure.
      - name: probability
        data_type: double
        description: Of a loss in the bin.
      - name: cumulative_probability
        data_type: double
        description: Of a loss below `loss_to`.
      - name: density
        data_type: double
        description: Probability per unit of loss rate.
