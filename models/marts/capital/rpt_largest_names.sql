{% set names = 25 %}
{% set measures = ['exposure', 'economic_capital'] %}

with firms as not materialized (
    select * from {{ ref('fct_capital_contributions') }}
    where not is_pool
),

-- Finding the bar first spares a sort of every firm.
bars as (
    select
        bank_id,
        month,
        {% for measure in measures %}
            list_min(max({{ measure }}, {{ names }})) as {{ measure }},
        {% endfor %}
    from firms
    group by bank_id, month
),

candidates as (
    select firms.*
    from firms
    inner join bars on firms.bank_id = bars.bank_id and firms.month = bars.month
    where firms.exposure >= bars.exposure or firms.economic_capital >= bars.economic_capital
),

ranked as (
    {% for measure in measures %}
        {% if not loop.first %}union all{% endif %}
        select
            *,
            '{{ measure }}' as ranked_by,
            row_number() over (
                partition by bank_id, month order by {{ measure }} desc, borrower_id asc
            ) as rank
        from candidates
    {% endfor %}
)

select
    ranked.bank_id,
    ranked.month,
    ranked.ranked_by,
    ranked.rank,
    ranked.borrower_id,
    ranked.sector,
    ranked.pd,
    ranked.exposure,
    ranked.expected_loss_amount,
    ranked.economic_capital,
    ranked.economic_capital_error,
    ranked.irb_capital,
    ranked.exposure / nullif(portfolios.exposure, 0) as exposure_share,
    ranked.economic_capital / nullif(portfolios.economic_capital, 0) as capital_share,
    ranked.economic_capital / nullif(ranked.exposure, 0) as capital_rate
from ranked
inner join {{ ref('fct_portfolio_capital') }} as portfolios
    on ranked.bank_id = portfolios.bank_id and ranked.month = portfolios.month
where ranked.rank <= {{ names }}
order by ranked.bank_id, ranked.month, ranked.ranked_by, ranked.rank
