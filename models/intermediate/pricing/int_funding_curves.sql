-- One row per curve. The `funding_rate` setting is one more: flat, undated and numbered 0.
select
    dense_rank() over (order by currency, curve_date)::integer as curve_id,
    currency,
    curve_date,
    list(tenor_months::double order by tenor_months) as tenors_months,
    list(rate order by tenor_months) as rates
from {{ ref('stg_funding_curves') }}
group by currency, curve_date

union all

select
    0 as curve_id,
    null as currency,
    null as curve_date,
    [0.0] as tenors_months,
    [funding_rate] as rates
from {{ ref('stg_settings') }}
where funding_rate is not null
