select
    bank_id,
    loan_id
from {{ ref('fct_loan_returns') }}
where (
    abs(
        net_interest_income_rate - expected_loss_rate + fee_income_rate - operating_cost_rate
        - cost_of_equity * capital_rate - excess_return
    ) < 1e-12 * (1 + abs(fee_income_rate) + abs(operating_cost_rate))
) is not true
