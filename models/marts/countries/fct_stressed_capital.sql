with annual as (
    select
        portfolio,
        year(period) as year,
        loss_rate
    from {{ ref('fct_country_loss_rates') }}
    where frequency = 'annual'
),

stressed as (
    select
        portfolio,
        count(*) as years,
        first(year order by loss_rate desc, year asc) as worst_year,
        {{ weighted_mean('loss_rate', '1') }} as mean_loss_rate,
        max(loss_rate) as max_loss_rate,
        {{ stressed_capital('loss_rate') }} as stressed_capital_rate
    from annual
    group by portfolio
),

-- A country's part of the pooled rate in the worst year, less its part of the mean.
contributions as (
    select
        parts.country,
        {{ exact_sum('parts.pooled_part * ((annual.year = pooled.worst_year)::integer'
            ~ ' - 1 / pooled.years)') }} as contribution_rate,
        contribution_rate / nullif(any_value(pooled.stressed_capital_rate), 0) as contribution_share
    from {{ ref('int_country_periods') }} as parts
    inner join annual on year(parts.period) = annual.year and annual.portfolio = 'pooled'
    inner join stressed as pooled on annual.portfolio = pooled.portfolio
    where parts.is_pooled
    group by parts.country
)

select
    countries.country,
    countries.weight,
    stressed.* exclude (portfolio),
    countries.weight * stressed.stressed_capital_rate as standalone_contribution_rate,
    contributions.contribution_rate as pooled_contribution_rate,
    contributions.contribution_share as pooled_contribution_share
from {{ ref('rpt_country_coverage') }} as countries
inner join stressed on countries.country = stressed.portfolio
left join contributions on countries.country = contributions.country
order by countries.country
