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
        months.month as capital_month
    from funding as loans
    inner join {{ ref('int_scenario_shocks') }} as shocks on loans.sector = shocks.sector
    asof inner join {{ ref('int_portfolio_months') }} as months
        on loans.bank_id = months.bank_id and loans.origination_month <= months.month
    where loans.funding = 'curve' or shocks.scenario = 'base'
),

-- The worst rating takes any PD that a scenario lifts above the scale.
scale as (
    select
        rating,
        rating_order,
        if(pd_upper = max(pd_upper) over (), 1, pd_upper) as pd_upper
    from {{ ref('stg_rating_scale') }}
)

select
    row_number() over () as case_id,
    shocked.*,
    scale.rating,
    scale.rating_order,
    -- Adding zero turns the −0.0 of a loan that cannot lose into 0.0.
    shocked.lgd * capital.capital_per_loss + 0.0 as capital_rate,
    shocked.lgd * capital.capital_per_loss * shocked.cost_of_equity + 0.0 as capital_cost_rate,
    shocked.lgd * capital.capital_error / nullif(capital.loss_exposure, 0) as capital_error_rate
from shocked
asof inner join scale on shocked.pd <= scale.pd_upper
inner join {{ output_of('sim_capital', 'contributions') }} as capital
    on
        shocked.capital_scenario = capital.scenario
        and shocked.bank_id = capital.bank_id
        and shocked.capital_month = capital.month
        and shocked.borrower_id = capital.borrower_id
        and not capital.is_pool
