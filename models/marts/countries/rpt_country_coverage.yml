models:
  - name: rpt_country_coverage
    description: >
      What history each country has, whether it is used, and why not. One row per country in
      either country table.
    data_tests:
      - unique_grain:
          name: rpt_country_coverage_grain
          arguments: {columns: [country]}
    columns:
      - name: country
        data_type: varchar
        description: "{{ doc('country') }}"
        constraints: [{type: not_null}]
      - name: is_included
        data_type: boolean
        description: The country has results of its own.
      - name: reason
        data_type: varchar
        description: Why the country is left out, or is not pooled.
      - name: frequency
        data_type: varchar
        description: "The finest frequency of its losses: `annual`, `quarterly` or `monthly`."
      - name: first_period
        data_type: date
        description: First day of its first period.
      - name: last_period
        data_type: date
        description: First day of its last period.
      - name: periods
        data_type: bigint
        description: Periods with a loss or a loss rate.
      - name: years
        data_type: bigint
        description: Complete calendar years.
      - name: missing_months
        data_type: bigint
        description: Months without data between its first and last period.
      - name: zero_periods
        data_type: bigint
        description: Periods with no loss.
      - name: negative_periods
        data_type: bigint
        description: Periods with a net reversal.
      - name: is_mostly_negative
        data_type: boolean
        description: >
          Reversals outnumber and outweigh losses, so the sign is probably the other way round.
      - name: mean_loan_stock
        data_type: double
        description: Mean stock over the years in which all pooled countries have one. Money.
      - name: common_stock_years
        data_type: bigint
        description: How many such years there are. At 0, the mean is over the country's own years.
      - name: weight
        data_type: double
        description: "{{ doc('country_weight') }}"
