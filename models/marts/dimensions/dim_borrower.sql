-- Every loan's borrower is in a portfolio too. Where banks disagree, the largest lender speaks.
{% set attributes = ['size', 'country', 'total_assets', 'founded_year', 'is_group_affiliated'] %}

with last_months as (
    select
        borrower_id,
        min(month) as first_month,
        max(month) as last_month
    from {{ ref('fct_capital_contributions') }}
    group by borrower_id
),

positions as (
    select
        last_months.*,
        positions.is_pool,
        positions.sector,
        positions.pd
    from {{ ref('fct_capital_contributions') }} as positions
    inner join last_months
        on
            positions.borrower_id = last_months.borrower_id
            and positions.month = last_months.last_month
    qualify row_number() over (
        partition by positions.borrower_id
        order by positions.exposure desc, positions.bank_id asc, positions.is_pool asc
    ) = 1
),

latest_loans as (
    select * from {{ ref('fct_loan_returns') }}
    qualify row_number() over (
        partition by borrower_id order by origination_date desc, bank_id asc, loan_id asc
    ) = 1
)

select
    positions.borrower_id,
    positions.is_pool,
    positions.sector,
    positions.pd,
    scale.rating,
    {% for attribute in attributes %}
        coalesce(latest_loans.{{ attribute }}, borrowers.{{ attribute }}) as {{ attribute }},
    {% endfor %}
    positions.first_month,
    positions.last_month,
    row_number() over (order by positions.is_pool, positions.borrower_id)::integer as sort_order
from positions
left join latest_loans on positions.borrower_id = latest_loans.borrower_id
asof left join {{ ref('stg_rating_scale') }} as scale on positions.pd <= scale.pd_upper
asof left join {{ ref('stg_borrowers') }} as borrowers
    on
        positions.borrower_id = borrowers.borrower_id
        and last_day(positions.last_month) >= borrowers.as_of_date
order by sort_order
