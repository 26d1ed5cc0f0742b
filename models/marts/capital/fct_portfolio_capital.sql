select
    bank_id,
    month,
    borrowers,
    exposure,
    expected_loss as expected_loss_amount,
    value_at_risk,
    expected_shortfall,
    economic_capital,
    value_at_risk_error,
    trials,
    allocation_method
from {{ output_of('sim_capital', 'portfolios') }}
where scenario = 'base'
order by bank_id, month
