models:
  - name: sim_capital
    description: >
      Simulates each portfolio's one-year loss with the multi-factor copula. Outputs `portfolios`
      and `contributions`.
