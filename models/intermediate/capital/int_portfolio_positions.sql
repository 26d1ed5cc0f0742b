{{ config(materialized='view') }}

-- One row per borrower in each portfolio: a borrower defaults once, on all its lines. This is a
-- view because the simulation reads a few portfolios at a time, which is quicker than all at once.
with shocked as (
    select
        shocks.scenario,
        lines.portfolio_id,
        lines.bank_id,
        lines.month,
        lines.borrower_id,
        lines.is_pool,
        lines.sector,
        lines.size,
        lines.amount,
        lines.amount * {{ shifted_lgd('lines.lgd', 'shocks.lgd_shift') }} as loss_exposure,
        {{ scaled_below_one('lines.pd', 'shocks.pd_multiplier') }} as pd,
        {{ scaled_below_one('lines.loading', 'shocks.loading_multiplier') }} as loading
    from {{ ref('int_portfolio_lines') }} as lines
    inner join {{ ref('int_scenario_shocks') }} as shocks on lines.sector = shocks.sector
    where shocks.scenario = shocks.capital_scenario
),

lines as (
    select
        *,
        count(*) over (partition by scenario, portfolio_id, is_pool, borrower_id) = 1 as is_only
    from shocked
)

-- Summing is the slow part, and a borrower's only line needs none.
select
    * exclude (is_only, amount),
    amount as exposure,
    false as has_several_sectors
from lines
where is_only

union all by name

select
    scenario,
    portfolio_id,
    bank_id,
    month,
    borrower_id,
    is_pool,
    max((loss_exposure, sector))[2] as sector,
    min(size) as size,
    {{ exact_sum('amount') }} as exposure,
    {{ exact_sum('loss_exposure') }} as loss_exposure,
    {% for parameter in ['pd', 'loading'] %}
        case
            when min({{ parameter }}) = max({{ parameter }}) or max(lines.loss_exposure) = 0
                then max({{ parameter }})
            else {{ weighted_mean(parameter, 'lines.loss_exposure') }}
        end as {{ parameter }},
    {% endfor %}
    min(lines.sector) != max(lines.sector) as has_several_sectors
from lines
where not is_only
group by scenario, portfolio_id, bank_id, month, borrower_id, is_pool
