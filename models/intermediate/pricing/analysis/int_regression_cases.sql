{{ config(materialized='view') }}

-- The regression's variables. A category is its segment's position from 0, or null if unknown.
{% set categorical = ['bank', 'sector', 'size', 'rating', 'maturity_bucket'] %}

with categories as (
    select
        loan_key,
        {% for dimension in categorical %}
            min(segment_order - 1) filter (where dimension = '{{ dimension }}') as {{ dimension }},
        {% endfor %}
    from {{ ref('int_loan_segments') }}
    where dimension in {{ categorical }} and not (dimension = 'size' and segment = 'unknown')
    group by loan_key
)

select
    -- A fixed order gives the same sums in every build.
    row_number() over (order by returns.bank_key, cases.loan_id, returns.funding) as row_index,
    returns.case_id,
    100 * returns.excess_return as excess_return_percent,
    cases.amount as exposure,
    cases.amount * returns.average_maturity_years as exposure_maturity,
    ln(nullif(cases.total_assets, 0)) as log_assets,
    100 * cases.pd as pd_percent,
    ln(12 * returns.average_maturity_years) as log_average_maturity_months,
    categories.* exclude (loan_key)
from {{ ref('int_weighted_returns') }} as returns
inner join {{ ref('int_pricing_cases') }} as cases on returns.case_id = cases.case_id
inner join categories on returns.loan_key = categories.loan_key
where returns.scenario = 'base'
