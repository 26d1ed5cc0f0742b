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

union all

select
    {{ check('one_sector_per_borrower', "'borrowers'", 'warning', 'count(distinct borrower_id)',
        "'borrowers with rows in several sectors take that of their largest: ' || "
        ~ some_of('borrower_id')) }}
from {{ output_of('sim_capital', 'contributions') }}
where has_several_sectors

union all

select
    {{ check('valid_correlations', "'factor_correlations'", 'warning', 'count(*)',
        "'factor_correlations is not positive semi-definite, so the nearest valid matrix is used;"
        ~ " rpt_factor_correlations shows both. The largest move is '"
        ~ " || printf('%.2g', max(abs(used - given))) || ', between '"
        ~ " || max((abs(used - given), factor_a || ' and ' || factor_b))[2]") }}
from {{ output_of('sim_capital', 'correlations') }}
where factor_a < factor_b and used != given
