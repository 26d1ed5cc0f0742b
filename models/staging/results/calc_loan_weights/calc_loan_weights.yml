sources:
  - name: calc_loan_weights
    description: What the Python model `calc_loan_weights` writes.
    tables:
      - name: loans

models:
  - name: stg_calc_loan_weights__loans
    description: Each priced line's stated, IRB and standardised risk weight.
