select
    bank_id,
    quarter,
    fee_income / net_interest_income as fee_ratio,
    operating_costs / (net_interest_income + fee_income) as cost_ratio,
    deposit_rate,
    cost_of_equity
from {{ ref('stg_bank_financials') }}
where problem is null
