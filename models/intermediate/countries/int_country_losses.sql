-- Each row's loss rate: its losses over the stock at the start of its period.
with rated as (
    select
        losses.* replace (
            coalesce(losses.loss_rate, losses.losses / stocks.loan_stock) as loss_rate
        )
    from {{ ref('stg_country_losses') }} as losses
    asof left join {{ ref('int_country_stocks') }} as stocks
        on losses.country = stocks.country and losses.period >= stocks.holds_from
)

select
    * replace (
        case
            when problem is not null then problem
            when abs(loss_rate) > 1
                then {{ problem('losses', 'losses',
                    "'losses exceed the loan stock: give both tables in the same unit'") }}
        end as problem
    )
from rated
