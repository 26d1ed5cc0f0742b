title: SME capital and pricing
introduction: >
  A copula joins the grades’ losses into one distribution, which gives the capital. The required
  rate covers expected loss, funding and operating cost, and earns the hurdle on that capital.
exhibits:
  - id: sme-rates
    title: Actual against required rate
    caption: Where the required rate is above the actual one, the grade is underpriced.
    query: |
      select grade, applicants, actual_rate, required_rate, shortfall_rate, grade_order as _order
      from rpt_sme_grade_pricing
      where applicants > 0 and grade != 'all'
    order: _order
    charts:
      - along: grade
        title: Interest rate, % a year
        marks: [{kind: line, value: required_rate}, {kind: line, value: actual_rate}]

  - id: sme-grade-pricing
    title: Price, capital and RAROC by grade
    caption: The shortfall and RAROC cover only the applications that have an actual rate.
    paper: Liu et al. (2019), Table 2
    query: |
      select
          grade, applicants, exposure, pd, expected_loss_amount, economic_capital, actual_rate,
          required_rate, shortfall_rate, raroc, accepted_share, grade_order as _order
      from rpt_sme_grade_pricing
      where applicants > 0
    order: _order
    columns: {shortfall_rate: {label: Required less actual}, accepted_share: {label: Accepted}}

  - id: sme-loss-distribution
    title: The applications’ loss distribution
    caption: The copulas differ in the tail, which the log scale brings out.
    paper: Liu et al. (2019), Figure 5
    query: |
      select
          family, loss_rate, loss_from, loss_to, probability,
          nullif(round(1 - cumulative_probability, 12), 0) as exceedance
      from rpt_sme_loss_distribution
      where loss_to is not null
    order: family = 'one_factor', family, loss_from
    most_rows: 1000
    columns:
      loss_rate: {label: "Loss, % of exposure"}
      loss_from: {label: Its bin starts at, unit: money}
      loss_to: {label: "Loss, money", unit: money}
      exceedance: {label: Chance of a larger loss, unit: percent}
    charts:
      - along: loss_rate
        series: family
        title: Probability, % per bin
        marks: [{kind: line, value: probability}]
      - along: loss_to
        series: family
        log: value
        title: Chance of a larger loss, %
        marks: [{kind: line, value: exceedance}]

  - id: sme-copulas
    title: The copulas
    caption: A lower AIC fits better. The spread of capital between the rows is model risk.
    query: |
      select
          family, is_selected, fitted_to, theta, theta_error, upper_tail_dependence, aic,
          value_at_risk, value_at_risk_error, economic_capital, one_factor_capital
      from rpt_sme_copula_fits
    order: aic nulls last
    columns:
      theta_error: {label: Its standard error}
      one_factor_capital: {label: Capital with no copula}

  - id: sme-regulation
    title: Prices and capital under regulatory rules
    caption: Each loan must earn the hurdle on the larger of its economic and regulatory capital.
    paper: Liu et al. (2019), section 2.1
    query: |
      select
          scenario, stress.required_capital_ratio, required_rate, added_rate, raroc,
          underpriced_share, required_capital, available_capital, capital_shortfall,
          stress.scenario_order as _order
      from rpt_sme_stress as stress inner join rpt_sme_capital_adequacy using (scenario)
      where grade_order is null
    order: _order
    columns: {required_capital_ratio: {unit: percent}, capital_shortfall: {unit: money}}
