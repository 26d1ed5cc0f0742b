{{ config(materialized='view') }}

-- What each period's applications went on to lose, by grade. Dates count by their month.
select
    date_trunc('month', period)::date as period,
    grade_order,
    {{ exact_sum('amount') }} as exposure,
    {{ weighted_mean('if(defaulted, lgd, 0)', 'amount') }} as loss_rate,
    -- The variance that the loss would have if defaults were independent.
    sum(((defaulted::integer - pd) * lgd * amount) ** 2 order by application_id) as own_variance
from {{ ref('int_sme_rated') }}
where period is not null and defaulted is not null and pd is not null
group by all
