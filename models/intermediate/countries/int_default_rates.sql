-- Each factor's default rate in each complete calendar year.
with rates as (
    select * from {{ ref('stg_default_rates') }}
    where problem is null
),

years as (
    select
        rates.factor,
        rates.series,
        make_date(year(rates.period), 1, 1) as period,
        case
            when count(*) = 1 or settings.default_rate_basis = 'annual'
                then {{ weighted_mean('rates.default_rate', 'rates.period_months') }}
            else 1 - product(1 - rates.default_rate order by rates.period)
        end as default_rate
    from rates
    cross join {{ ref('stg_settings') }} as settings
    group by rates.factor, rates.series, year(rates.period), settings.default_rate_basis
    having sum(rates.period_months) = 12
),

factors as (
    select
        factor,
        count(distinct series) as series_count,
        string_agg(distinct series, ', ' order by series) as series
    from rates
    group by factor
),

-- Several NACE codes of one sector count equally, in the years that all of them have.
merged as (
    select
        years.factor,
        years.period,
        {{ weighted_mean('years.default_rate', '1') }} as default_rate
    from years
    inner join factors on years.factor = factors.factor
    group by years.factor, years.period, factors.series_count
    having count(*) = factors.series_count
)

select
    factors.factor,
    factors.series,
    factors.series_count,
    merged.period,
    merged.default_rate,
    count(merged.period) over (partition by factors.factor) as years,
    years >= settings.min_history_years as is_long_enough
from factors
cross join {{ ref('stg_settings') }} as settings
left join merged on factors.factor = merged.factor
