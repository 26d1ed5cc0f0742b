-- A bank that keeps lending as it did holds each loan for the horizon or the loan's life.
with horizons as (
    select
        horizon_months,
        case
            when horizon_months is null then 'long run'
            when horizon_months = 1 then '1 month'
            when horizon_months < 12 then horizon_months || ' months'
            when horizon_months = 12 then '1 year'
            else horizon_months // 12 || ' years'
        end as horizon
    from unnest([1, 2, 3, 6, 12, 24, 36, 60, 84, 120, 180, 240, 360, null]) as t (horizon_months)
),

weighted as (
    select
        loans.bank_id,
        loans.sample,
        horizons.horizon,
        horizons.horizon_months,
        loans.excess_return,
        loans.capital_rate,
        loans.capital_cost_rate,
        loans.amount * least(horizons.horizon_months / 12, loans.average_maturity_years) as weight
    from {{ ref('int_sample_loans') }} as loans
    cross join horizons
),

means as (
    select
        coalesce(weighted.bank_id, 'all') as bank_id,
        sample,
        horizon,
        horizon_months,
        {{ weighted_mean('excess_return', 'weight') }} as excess_return,
        {{ weighted_mean('capital_rate', 'weight') }} as capital_rate,
        {{ weighted_mean('capital_cost_rate', 'weight') }} as capital_cost_rate
    from weighted
    group by sample, horizon, horizon_months, rollup (weighted.bank_id)
)

select
    * exclude (capital_cost_rate),
    {{ equity_return('excess_return', 'capital_cost_rate', 'capital_rate') }} as equity_return
from means
order by bank_id, sample, horizon_months
