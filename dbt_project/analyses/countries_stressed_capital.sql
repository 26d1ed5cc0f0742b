-- How much capital did each country need alone, and how much did it add to the pooled portfolio's?
select
    country,
    weight,
    worst_year,
    stressed_capital_rate,
    standalone_contribution_rate,
    pooled_contribution_rate
from fct_stressed_capital
order by weight desc, country asc
