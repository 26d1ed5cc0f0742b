-- No gaps, so that a chart's axis is even.
with used as (
    select month from {{ ref('fct_portfolio_capital') }}
    union
    select origination_month as month from {{ ref('fct_loan_returns') }}
),

months as (
    select unnest(generate_series(min(month), max(month), interval 1 month))::date as month
    from used
)

select
    month,
    strftime(month, '%Y-%m') as month_name,
    last_day(month) as month_end,
    year(month) || '-Q' || quarter(month) as quarter_name,
    year(month)::integer as year,
    row_number() over (order by month)::integer as sort_order
from months
order by month
