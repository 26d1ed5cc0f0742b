{% set rates = 'excess_return capital_rate capital_cost_rate' %}

with sums as (
    select
        loans.bank_id,
        loans.borrower_id,
        count(*) as loans,
        count(*) filter (where returns.excess_return < 0) as underpriced_loans,
        min(loans.origination_date) as first_origination_date,
        max(loans.origination_date) as last_origination_date,
        sum(returns.shortfall_amount)::double as loan_shortfall_amount,
        {{ summed_terms(rates) }}
    from {{ ref('int_weighted_returns') }} as returns
    inner join {{ ref('int_pricing_cases') }} as loans on returns.case_id = loans.case_id
    where returns.scenario = 'base' and returns.funding = 'curve'
    group by all
)

select
    bank_id,
    borrower_id,
    row_number() over (partition by bank_id order by short_excess_return, borrower_id)
        as shortfall_rank,
    loans,
    underpriced_loans,
    first_origination_date,
    last_origination_date,
    short_weight::double as amount,
    short_excess_return::double / nullif(amount, 0) as excess_return,
    long_excess_return::double / nullif(long_weight, 0)::double as long_run_excess_return,
    short_capital_rate::double / nullif(amount, 0) as capital_rate,
    {{ equity_return(
        'short_excess_return::double',
        'short_capital_cost_rate::double',
        'short_capital_rate::double'
    ) }} as equity_return,
    short_excess_return::double as excess_amount,
    greatest(-short_excess_return, 0)::double as shortfall_amount,
    loan_shortfall_amount
from sums
order by bank_id, shortfall_rank
