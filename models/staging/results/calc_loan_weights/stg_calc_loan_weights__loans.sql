select * from {{ output_of('calc_loan_weights', 'loans') }}
