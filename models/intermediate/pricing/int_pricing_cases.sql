-- Each loan under each scenario, and once more funded at its bank's deposit rate.
with loans as (
    select * from {{ ref('int_loans') }}
),

funding as (
    select
        'curve' as funding,
        null::double as flat_funding_rate,
        *
    from loans
    union all
    select
        'deposit_rate' as funding,
        deposit_rate as flat_funding_rate,
        *
    from loans
    where deposit_rate is not null
),

-- An as-of join would sort these wide rows. Looking through a short list is far quicker.
portfolios as (
    select
        bank_id,
        list(month order by month) as months
    from {{ ref('int_portfolio_months') }}
    group by bank_id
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
),

-- The worst rating takes any PD that a scenario lifts above the scale.
scale as (
    select
        list(rating order by rating_order) as ratings,
        list(pd_upper order by rating_order) as bounds
    from {{ ref('stg_rating_scale') }}
),

rated as (
    select
        shocked.*,
        len(list_filter(scale.bounds[:-2], lambda bound: bound < shocked.pd))::integer + 1
            as rating_order,
        scale.ratings[rating_order] as rating
    from shocked
    cross join scale
)

select
    row_number() over () as case_id,
    rated.*,
    -- Adding zero turns the −0.0 of a loan that cannot lose into 0.0.
    rated.lgd * capital.capital_per_loss + 0.0 as capital_rate,
    rated.lgd * capital.capital_per_loss * rated.cost_of_equity + 0.0 as capital_cost_rate,
    rated.lgd * capital.capital_error / nullif(capital.loss_exposure, 0) as capital_error_rate
from rated
inner join {{ output_of('sim_capital', 'contributions') }} as capital
    on
        rated.capital_scenario = capital.scenario
        and rated.bank_id = capital.bank_id
        and rated.capital_month = capital.month
        and rated.borrower_id = capital.borrower_id
        and not capital.is_pool
