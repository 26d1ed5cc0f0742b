models:
  - name: calc_loan_weights
    description: >
      Weights every priced loan by IRB and by the standardised approach. It is apart from
      `calc_risk_weights`, so that new loans do not weigh the portfolios again.
