exposures:
  - name: report
    label: report.html
    type: dashboard
    description: The report that every build writes. These marts give the answers that it opens with.
    owner: &owner {name: fairspread}
    depends_on:
      - ref('rpt_excess_returns')
      - ref('rpt_cost_cuts')
      - ref('fct_portfolio_capital')
      - ref('rpt_concentration')
      - ref('rpt_diversification_benefit')
      - ref('rpt_sme_grade_pricing')
      - ref('rpt_data_quality')
      - ref('rpt_assumptions')

  - name: quote
    label: fairspread quote
    type: application
    description: Prices a prospective loan against the bank's latest published portfolio.
    owner: *owner
    depends_on:
      - ref('fct_portfolio_capital')
      - ref('fct_capital_contributions')
      - ref('rpt_factor_correlations')
      - ref('fct_sme_ratings')
      - ref('rpt_assumptions')

  - name: star_schema
    label: BI tools
    type: dashboard
    description: The facts and dimensions that BI tools read from the published file or Parquet.
    owner: *owner
    depends_on:
      - ref('fct_loan_returns')
      - ref('fct_relationship_returns')
      - ref('fct_portfolio_capital')
      - ref('fct_capital_contributions')
      - ref('dim_bank')
      - ref('dim_borrower')
      - ref('dim_month')
      - ref('dim_rating')
      - ref('dim_sector')
