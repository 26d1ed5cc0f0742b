models:
  - name: int_exposures_assessed
    description: >
      Every row of `exposures`, with its borrower's risk at the month's end and, if unusable, why.
  - name: int_pools_assessed
    description: Every row of `pools`, with its loading and, if unusable, why.
  - name: int_factor_loadings
    description: Each factor's loading, from the user's file, an estimate or the seed.
  - name: int_factor_correlations
    description: Each pair's correlation, from the user's file, an estimate or the seed.
  - name: int_rating_transitions
    description: The one-year matrix without `NR`, each row rescaled to sum to one.
  - name: int_rating_pds
    description: The PD of each rating, from the scale or else from the matrix's `D` column.
  - name: int_portfolio_months
    config: {meta: {is_known_by_rows: true}}
    description: The months in which each bank gets capital, and the snapshots that each starts from.
  - name: int_portfolio_factors
    description: The factors that the portfolios hold, as far as the inputs alone show.
  - name: int_loan_placements
    description: >
      Each loan in the portfolio that prices it (`is_priced`), and again in each portfolio that
      holds it beyond its snapshot, with the day on which it is measured there.
  - name: int_loan_lines
    description: Each placement that has an exposure, with its balance, LGD and maturity on that day.
  - name: int_portfolio_additions
    config: {meta: {is_known_by_rows: true}}
    description: >
      The loans that each portfolio holds beyond its snapshot, and an empty line for each firm
      that is priced there but owes nothing.
  - name: int_portfolio_lines
    description: Everything in each portfolio, which is its snapshot, its additions and its pools.
  - name: int_firms_with_several_lines
    description: The firms whose lines in a portfolio have to be summed, and what they owe there.
  - name: int_priced_firms
    description: What a firm owes in a portfolio, if it has a loan to price there.
  - name: int_shocked_lines
    description: The portfolios' lines under each scenario that changes risk, and under `base`.
  - name: int_priced_lines
    description: The loans that need a capital rate, new and over their remaining life, likewise.
  - name: int_migrating_lines
    config: {meta: {is_known_by_rows: true}}
    description: >
      The priced lines that need capital of their own: all under migration, and otherwise none.
  - name: int_portfolio_positions
    description: One row for each borrower in a portfolio, since it defaults once on all its lines.
  - name: int_regulatory_capital
    description: >
      Each portfolio's risk-weighted assets after the output floor, and the shares of the IRB and
      the standardised weight that therefore count for each of its lines.
  - name: int_loan_capital
    description: >
      Each loan's economic and regulatory capital for each unit of its amount, by life and scenario.

unit_tests:
  - name: a_tape_has_one_portfolio_and_a_book_one_for_each_month
    model: int_portfolio_months
    given:
      - input: ref('int_exposures_assessed')
        rows:
          - {bank_id: book, month: 2024-02-01}
      - input: ref('int_pools_assessed')
        rows: []
      - input: ref('int_loans')
        rows:
          - {bank_id: book, origination_month: 2024-03-01}
          - {bank_id: tape, origination_month: 2020-01-01, balance_date: 2024-06-30}
          - {bank_id: tape, origination_month: 2023-05-01}
    expect:
      rows:
        - {bank_id: book, month: 2024-02-01, exposure_month: 2024-02-01, is_latest: false}
        - {bank_id: book, month: 2024-03-01, exposure_month: 2024-02-01, is_latest: true}
        - {bank_id: tape, month: 2024-06-01, exposure_month: null, is_latest: true}

  - name: the_floor_binds_on_the_total_and_leaves_stated_weights_alone
    model: int_regulatory_capital
    given:
      - input: ref('stg_calc_risk_weights__portfolios')
        rows:
          - {portfolio_id: 1, stated_assets: 8, irb_assets: 60, standardised_assets: 100}
          - {portfolio_id: 2, stated_assets: 8, irb_assets: 40, standardised_assets: 100}
      - input: ref('stg_settings')
        rows:
          - {regulatory_approach: irb, output_floor_share: 0.5, capital_ratio: 0.125}
      - input: ref('int_portfolio_months')
        rows:
          - {portfolio_id: 1}
          - {portfolio_id: 2}
    expect:
      rows:
        - {portfolio_id: 1, is_floor_binding: false, risk_weighted_assets: 68, regulatory_capital: 8.5}
        - {portfolio_id: 2, is_floor_binding: true, risk_weighted_assets: 58, regulatory_capital: 7.25}
