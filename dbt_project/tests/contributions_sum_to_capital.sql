with summed as (
    select
        bank_id,
        month,
        sum(loss_at_var) as value_at_risk,
        sum(loss_in_tail) as expected_shortfall,
        sum(economic_capital) as economic_capital,
        sum(expected_loss_amount) as expected_loss_amount
    from {{ ref('fct_capital_contributions') }}
    group by bank_id, month
)

select portfolios.*
from {{ ref('fct_portfolio_capital') }} as portfolios
left join summed on portfolios.bank_id = summed.bank_id and portfolios.month = summed.month
where (
    greatest(
        {% for total in [
            'value_at_risk', 'expected_shortfall', 'economic_capital', 'expected_loss_amount'
        ] %}
            abs(portfolios.{{ total }} - summed.{{ total }}){{ ',' if not loop.last }}
        {% endfor %}
    ) <= 1e-9 * (portfolios.expected_shortfall + portfolios.expected_loss_amount)
) is not true
