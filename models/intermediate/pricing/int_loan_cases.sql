-- Each loan under each scenario, and once more funded at its bank's deposit rate.
with funding as (
    select
        loans.*,
        sources.funding,
        if(sources.funding = 'curve', null, loans.deposit_rate) as flat_funding_rate
    from {{ ref('int_loans') }} as loans
    cross join unnest(['curve', 'deposit_rate']) as sources (funding)
    where sources.funding = 'curve' or loans.deposit_rate is not null
),

-- An as-of join would sort these wide rows. Looking through a short list is far quicker.
portfolios as (
    select
        bank_id,
        list(month order by month) as months
    from {{ ref('int_portfolio_months') }}
    group by bank_id
),

scale as (
    {{ rating_lists() }}
),

shocked as (
    select
        loans.* exclude (rating) replace (
            {{ scaled_below_one('loans.pd', 'shocks.pd_multiplier') }} as pd,
            {{ shifted_lgd('loans.lgd', 'shocks.lgd_shift') }} as lgd,
            loans.cost_ratio * shocks.cost_multiplier as cost_ratio,
            loans.cost_rate * shocks.cost_multiplier as cost_rate,
            loans.upfront_cost_share * shocks.cost_multiplier as upfront_cost_share,
            coalesce(shocks.cost_of_equity, loans.cost_of_equity) as cost_of_equity
        ),
        shocks.scenario,
        shocks.capital_scenario,
        shocks.funding_shift,
        list_filter(portfolios.months, lambda month: month >= loans.origination_month)[1]
            as capital_month
    from funding as loans
    inner join {{ ref('int_scenario_shocks') }} as shocks on loans.sector = shocks.sector
    inner join portfolios on loans.bank_id = portfolios.bank_id
    where loans.funding = 'curve' or shocks.scenario = 'base'
)

select
    shocked.*,
    -- The worst rating takes any PD that a scenario lifts above the scale.
    least({{ rating_order('shocked.pd', 'scale') }}, len(scale.bounds)::integer) as rating_order,
    scale.ratings[rating_order] as rating
from shocked
cross join scale
