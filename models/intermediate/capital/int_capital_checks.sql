{{ config(materialized='view') }}

with portfolios as (
    select
        *,
        bank_id || strftime(month, ' %Y-%m') as portfolio
    from {{ output_of('sim_capital', 'portfolios') }}
)

select
    {{ check('portfolio_size', "'fct_portfolio_capital'", 'warning', 'count(*)',
        "'too few borrowers (under 100) for capital to mean much; add the whole book as"
        ~ " exposures: ' || " ~ some_of('portfolio')) }}
from portfolios
where borrowers < 100 and scenario = 'base'

union all

select
    {{ check('capital_tolerance', "'fct_portfolio_capital'", 'warning', 'count(*)',
        "'the simulation hit max_trials before capital_tolerance: ' || " ~ some_of('portfolio')) }}
from portfolios
where not tolerance_met
