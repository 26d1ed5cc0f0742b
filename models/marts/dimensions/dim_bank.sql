-- A bank with loans has a portfolio too.
select
    bank_id,
    row_number() over (order by bank_id)::integer as sort_order,
    min(month) as first_month,
    max(month) as last_month
from {{ ref('fct_portfolio_capital') }}
group by bank_id
order by sort_order
