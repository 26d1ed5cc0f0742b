models:
  - name: fct_loan_returns
    description: >
      Each priced loan's return, its components, and what it should have charged.
    data_tests:
      - unique_grain:
          name: fct_loan_returns_grain
          arguments: {columns: [bank_id, loan_id]}
    columns:
      - name: bank_id
        data_type: varchar
        description: "{{ doc('bank_id') }}"
        constraints: [{type: not_null}]
      - name: loan_id
        data_type: varchar
        description: The loan.
        constraints: [{type: not_null}]
      - name: borrower_id
        data_type: varchar
        description: The firm.
      - name: origination_date
        data_type: date
        description: The day the loan started.
      - name: origination_month
        data_type: date
        description: The first day of the month of origination.
      - name: maturity_date
        data_type: date
        description: The day of the last payment.
      - name: amount
        data_type: double
        description: Principal at origination. Money.
      - name: currency
        data_type: varchar
        description: The currency that picked the funding curve.
      - name: rate_type
        data_type: varchar
        description: "`fixed` or `floating`."
      - name: spread
        data_type: double
        description: A floating loan's margin over its reference rate. Fraction, a year.
      - name: amortisation
        data_type: varchar
        description: "`annuity`, `linear` or `bullet`."
      - name: sector
        data_type: varchar
        description: "{{ doc('sector') }}"
      - name: size
        data_type: varchar
        description: The firm's size class, where known.
      - name: country
        data_type: varchar
        description: The firm's country, where known.
      - name: total_assets
        data_type: double
        description: The firm's balance sheet total. Money.
      - name: founded_year
        data_type: integer
        description: The year the firm was founded.
      - name: is_group_affiliated
        data_type: boolean
        description: The firm belongs to a group.
      - name: is_new_relationship
        data_type: boolean
        description: The firm was new to the bank.
      - name: rating
        data_type: varchar
        description: The first rating of `rating_scale` that covers the PD.
      - name: pd
        data_type: double
        description: Probability of default in the first year. Fraction.
      - name: pd_source
        data_type: varchar
        description: "Where the PD came from: the loan's `row`, `borrowers`, or the SME `scorecard`."
      - name: lgd
        data_type: double
        description: Loss given default. Fraction of what is owed.
      - name: curve_date
        data_type: date
        description: Date of the funding curve used. Null where the `funding_rate` setting was.
      - name: ratios_quarter
        data_type: date
        description: Quarter of the fee and cost ratios used. Null where the settings were.
      - name: capital_month
        data_type: date
        description: Month of the portfolio that the loan's capital comes from.
      - name: fee_ratio
        data_type: double
        description: Fees over net interest income. Fraction.
      - name: cost_ratio
        data_type: double
        description: Operating cost over net interest income and fees. Fraction.
      - name: cost_of_equity
        data_type: double
        description: Return that shareholders require. Fraction, a year.
      - name: coupon_rate
        data_type: double
        description: The rate charged; if floating, at origination. Fraction, a year.
      - name: funding_rate
        data_type: double
        description: >
          Cost of funds at the average maturity or, if floating, the reference tenor. Fraction, a
          year.
      - name: average_maturity_years
        data_type: double
        description: Time to the payments, weighted by their size. Years.
      - name: net_interest_income_rate
        data_type: double
        description: Yield over the cost of funds. Fraction of the amount, a year.
      - name: expected_loss_rate
        data_type: double
        description: Yield lost to expected defaults. Fraction of the amount, a year.
      - name: fee_income_rate
        data_type: double
        description: Fees. Fraction of the amount, a year.
      - name: operating_cost_rate
        data_type: double
        description: Operating cost. Fraction of the amount, a year.
      - name: capital_rate
        data_type: double
        description: "{{ doc('capital_rate') }}"
      - name: capital_error_rate
        data_type: double
        description: Standard error of `capital_rate` from the simulation. Fraction of the amount.
      - name: irb_capital_rate
        data_type: double
        description: >
          Basel IRB capital, at the loan's average maturity held to 1-5 years. Fraction of the
          amount. It is for comparison, and no return rests on it.
      - name: capital_cost_rate
        data_type: double
        description: Cost of equity × capital. Fraction of the amount, a year.
      - name: excess_return
        data_type: double
        description: "{{ doc('excess_return') }}"
      - name: equity_return
        data_type: double
        description: "{{ doc('equity_return') }}"
      - name: break_even_rate
        data_type: double
        description: >
          The coupon at which the excess return is zero, with capital held. Fraction, a year. Null
          where there is none.
      - name: break_even_spread
        data_type: double
        description: >
          `break_even_rate` over a floating loan's floored reference rate, or over a fixed loan's
          `funding_rate`. Fraction, a year.
      - name: shortfall_amount
        data_type: double
        description: >
          Amount × excess return where that is negative, as a positive figure; else 0. Money, a
          year.
      - name: kept_columns
        data_type: map(varchar, varchar)
        description: The user's `keep` columns. Publishing turns each into a column.
