-- Basel III: 8% of risk-weighted assets, the two buffers on top, and 3% of exposure at the least.
with scenarios (scenario_order, scenario, capital_ratio, leverage_ratio) as (
    values
    (1, 'economic', 0, 0),
    (2, 'minimum', 0.08, 0.03),
    {% for buffer in [0, 0.5, 1, 1.5, 2, 2.5] %}
        (
            {{ 2 + loop.index }},
            '{{ "countercyclical " ~ buffer ~ "%" if buffer else "conservation" }}',
            0.08 + 0.025 + {{ buffer }} / 100,
            0.03
        ){{ ',' if not loop.last }}
    {% endfor %}
),

stressed as (
    select
        scenarios.*,
        priced.*,
        priced.amount * greatest(
            scenarios.capital_ratio * priced.risk_weight, scenarios.leverage_ratio
        ) as regulatory_capital,
        greatest(priced.economic_capital, regulatory_capital) as capital,
        {{ sme_required_rate('capital') }} as stressed_rate
    from {{ ref('int_sme_priced') }} as priced
    cross join scenarios
    where priced.pd is not null
)

select
    scenario,
    coalesce(grade, 'all') as grade,
    scenario_order,
    grade_order::integer as grade_order,
    capital_ratio::double as required_capital_ratio,
    leverage_ratio::double as required_leverage_ratio,
    {{ exact_sum('amount') }} as exposure,
    {{ exact_sum('amount * risk_weight') }} as risk_weighted_assets,
    {{ exact_sum('capital') }} as priced_capital,
    {{ weighted_mean(
        '(leverage_ratio > greatest(capital_ratio * risk_weight, economic_capital / amount))::int',
        'amount'
    ) }} as leverage_bound_share,
    {{ weighted_mean('stressed_rate', 'amount') }} as required_rate,
    {{ weighted_mean('stressed_rate - stressed.required_rate', 'amount') }} as added_rate,
    {{ exact_sum('profit_amount') }}
    / nullif({{ exact_sum('if(interest_rate is null, 0, capital)') }}, 0) as raroc,
    {{ weighted_mean('(interest_rate < stressed_rate - 1e-12)::int', 'amount') }}
        as underpriced_share
from stressed
group by scenario, scenario_order, capital_ratio, leverage_ratio, rollup ((grade, grade_order))
order by scenario_order, grade_order
