sources:
  - name: calc_risk_weights
    description: What the Python model `calc_risk_weights` writes.
    tables:
      - name: portfolios
      - name: lines

models:
  - name: stg_calc_risk_weights__portfolios
    description: >
      Each portfolio's risk-weighted assets under each scenario: those of the lines that state a
      weight, and those of the others by each approach. Every column adds up over firms.
  - name: stg_calc_risk_weights__lines
    description: The same for each line in each bank's latest portfolio, with no scenario.
