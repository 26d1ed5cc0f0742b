data_tests:
  - name: no_check_failed
    description: No check in rpt_data_quality may be an error.
  - name: no_input_check_failed
    description: No check on the inputs may be an error.
  - name: rows_in_equal_rows_out
    description: Every row that was read must be used or listed in fct_rejected_rows.
  - name: components_sum_to_excess_return
    description: Every loan must have an excess return, and its components must add up to it.
  - name: contributions_sum_to_capital
    description: Borrowers' contributions must add up to their portfolio's totals.
  - name: segments_sum_to_the_book
    description: Each dimension of rpt_excess_returns must add up to the priced loans.
  - name: sme_prices_reconcile
    description: SME applications' capital must add up, and their required rates earn the hurdle.
