-- Loans keep the segments they have in the base, so that each row compares the same loans.
{% set rates = 'expected_loss_rate capital_rate capital_cost_rate excess_return
    underpriced_share' %}

with sums as (
    select
        returns.scenario,
        returns.bank_key,
        segments.dimension,
        segments.segment,
        sum(returns.shortfall_amount)::double as shortfall_amount,
        {{ summed_terms(rates) }}
    from {{ ref('int_weighted_returns') }} as returns
    inner join {{ ref('int_loan_segments') }} as segments on returns.loan_key = segments.loan_key
    where returns.scenario != 'base'
    group by returns.scenario, segments.dimension, segments.segment, rollup (returns.bank_key)
),

means as (
    select
        sums.scenario,
        coalesce(banks.bank_id, 'all') as bank_id,
        sums.dimension,
        sums.segment,
        sums.shortfall_amount,
        {{ means_by_weighting(rates) }}
    from sums
    left join {{ ref('dim_bank') }} as banks on sums.bank_key = banks.sort_order
),

shocked as (
    select
        *,
        {{ equity_return('excess_return', 'capital_cost_rate', 'capital_rate') }} as equity_return
    from means
)

select
    shocked.scenario,
    base.bank_id,
    base.weighting,
    base.dimension,
    base.segment,
    base.segment_order,
    base.loans,
    base.amount,
    {% for measure in [
        'excess_return', 'equity_return', 'expected_loss_rate', 'capital_rate',
        'underpriced_share', 'shortfall_amount'
    ] %}
        shocked.{{ measure }},
        base.{{ measure }} as base_{{ measure }},
        shocked.{{ measure }} - base.{{ measure }} as change_in_{{ measure }},
    {% endfor %}
from shocked
inner join {{ ref('rpt_excess_returns') }} as base
    on
        shocked.bank_id = base.bank_id
        and shocked.weighting = base.weighting
        and shocked.dimension = base.dimension
        and shocked.segment = base.segment
where base.sample = 'all'
order by
    shocked.scenario, base.bank_id != 'all', base.bank_id, base.weighting, base.dimension,
    base.segment_order
