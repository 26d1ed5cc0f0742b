title: Loan pricing
introduction: >
  A loan’s excess return is its net interest income and fees, less expected loss, operating cost
  and the cost of its capital. Below zero, the loan is underpriced. The short run weights loans by
  amount. The long run weights them by amount × average maturity, as the book would if the bank
  kept lending this way.
exhibits:
  - id: return-components
    title: From interest income to excess return
    caption: Income less the three costs is the excess return. Rates are a year, on the amount lent.
    query: |
      select
          bank_id, sample, weighting, loans, amount, net_interest_income_rate, fee_income_rate,
          expected_loss_rate, operating_cost_rate, capital_cost_rate, excess_return, equity_return,
          underpriced_share, shortfall_amount
      from rpt_excess_returns
      where dimension = 'all'
    order: weighting

  - id: return-distribution
    title: How excess returns are spread
    caption: The weight left of zero is underpriced. Returns beyond ±10% are in the download only.
    paper: Mateus and Pinheiro (2021), Figure 1
    query: |
      select bank_id, sample, weighting, from_return, to_return,
          (from_return + to_return) / 2 as middle_return, loans, weight_share, cumulative_share
      from rpt_excess_return_distribution
    order: from_return nulls first, weighting
    most_rows: 164
    columns:
      from_return: {label: From}
      to_return: {label: To}
      middle_return: {label: "Excess return, % a year"}
    charts:
      - along: middle_return
        series: weighting
        title: "% of the weight, per 0.25 points"
        marks: [{kind: bar, value: weight_share}]

  - id: return-by-month
    title: Excess return by month of origination
    caption: Boxes span the quartiles, with a line at the median. Dots are means. At most 36 months.
    paper: Mateus and Pinheiro (2021), Figures 1 and 2
    query: |
      select bank_id, sample, weighting, segment as month, loans, excess_return, p25, p50, p75
      from rpt_excess_returns
      where dimension in ('all', 'month')
    order: month, weighting
    keep: month desc
    most_rows: 74
    columns: {month: {label: Month of origination, words: {all: All months}}}
    charts:
      - along: month
        series: weighting
        title: Excess return, % a year
        marks:
          - {kind: box, value: p50, low: p25, high: p75}
          - {kind: points, value: excess_return}

  - id: return-by-maturity
    title: Excess return by maturity
    caption: See whether long loans earn less than short ones. A bucket is named by its upper end.
    paper: Mateus and Pinheiro (2021), Figure 3
    query: from segment_returns('maturity_bucket')
    order: &in_order _order, weighting
    columns: {segment: {label: Maturity}}
    charts: &return_and_weight
      - along: segment
        series: weighting
        horizontal: true
        title: Excess return, % a year
        marks: [{kind: bar, value: excess_return}]
      - along: segment
        series: weighting
        horizontal: true
        title: "% of the weight"
        marks: [{kind: bar, value: weight_share}]

  - id: return-by-horizon
    title: Returns by horizon
    caption: What the book would earn over each horizon if the bank kept lending as it did.
    paper: Mateus and Pinheiro (2021), Figure 4
    query: |
      select
          bank_id, sample, horizon, excess_return, capital_rate, equity_return,
          equity_return - excess_return / capital_rate as cost_of_equity, horizon_months as _months
      from rpt_equity_returns_by_horizon
    order: _months nulls last
    columns: {cost_of_equity: {unit: percent}}
    charts:
      - along: horizon
        title: Excess return, % a year
        marks: [{kind: line, value: excess_return}]
      - along: horizon
        title: Return on equity, % a year
        marks: [{kind: line, value: equity_return}, {kind: dashes, value: cost_of_equity}]

  - id: return-by-rating
    title: Excess return by rating
    caption: See whether rates rise enough as credit quality falls, from top to bottom.
    paper: Mateus and Pinheiro (2021), Figure 5
    query: from segment_returns('rating')
    order: *in_order
    columns: {segment: {label: Rating}}
    charts: *return_and_weight

  - id: return-by-sector
    title: Excess return by sector
    caption: A low return matters most where the weight is large.
    paper: Mateus and Pinheiro (2021), Figure 6
    query: select * replace (sector_label(segment) as segment) from segment_returns('sector')
    order: *in_order
    keep: amount desc
    columns: {segment: {label: Sector}}
    charts: *return_and_weight

  - id: return-by-size
    title: Excess return by size of firm
    caption: See whether large firms get finer terms than their risk warrants.
    paper: Mateus and Pinheiro (2021), Figure 7
    query: from segment_returns('size')
    order: *in_order
    columns: {segment: {label: Size}}
    charts: *return_and_weight

  - id: return-by-bank
    title: Excess return by bank
    caption: See whether the result holds at every bank.
    query: |
      select * exclude (bank_id) from segment_returns('bank')
      where bank_id = 'all' and (select count(*) from dim_bank) > 1
    order: *in_order
    keep: amount desc
    most_rows: 40
    columns: {segment: {label: Bank}}
    charts: *return_and_weight

  - id: return-by-own-column
    title: Excess return by your own columns
    caption: Each column of the tape that was kept, with its largest values by amount.
    query: |
      select
          bank_id, sample, dimension as choice, weighting, segment, loans, amount, weight_share,
          excess_return, equity_return, shortfall_amount, segment_order as _order
      from rpt_excess_returns
      where dimension not in ('all', 'bank', 'month', 'maturity_bucket', 'rating', 'sector', 'size')
    choice: Column
    order: choice, _order, weighting
    keep: amount desc
    most_rows: 40
    charts: *return_and_weight

  - id: worst-relationships
    title: The customers with the largest shortfall
    caption: Here a customer’s good loans offset its bad ones.
    query: |
      with worst as (
          select * from fct_relationship_returns where shortfall_rank <= 10 and shortfall_amount > 0
      )
      select
          unnest(['all', worst.bank_id]) as bank_id, worst.bank_id as bank, borrower_id, loans,
          amount, excess_return, long_run_excess_return, shortfall_amount
      from worst
    order: shortfall_amount desc
    most_rows: 10
    is_ranking: true
    columns:
      excess_return: {label: "Excess return, short run"}
      long_run_excess_return: {label: "Excess return, long run"}
