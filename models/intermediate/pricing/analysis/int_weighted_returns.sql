-- Each pricing case's weights and weighted rates, worked out once for all the reports.
with cases as (
    select
        *,
        (excess_return < 0)::integer as underpriced_share
    from {{ ref('int_loan_returns') }}
),

loans as (
    select
        bank_id,
        loan_id,
        case_id as loan_key
    from {{ ref('int_loan_returns') }}
    where scenario = 'base' and funding = 'curve'
)

select
    cases.case_id,
    loans.loan_key::integer as loan_key,
    banks.sort_order as bank_key,
    cases.scenario,
    cases.funding,
    cases.excess_return,
    cases.average_maturity_years,
    cases.shortfall_amount::decimal(38, 15) as shortfall_amount,
    {{ weighted_terms(return_components()) }}
from cases
inner join loans on cases.bank_id = loans.bank_id and cases.loan_id = loans.loan_id
inner join {{ ref('dim_bank') }} as banks on cases.bank_id = banks.bank_id
