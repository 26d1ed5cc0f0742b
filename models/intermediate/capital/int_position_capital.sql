{{ config(materialized='view') }}

select
    positions.*,
    contributions.* exclude (position_id)
from {{ ref('int_portfolio_positions') }} as positions
inner join {{ output_of('sim_capital', 'contributions') }} as contributions
    on positions.position_id = contributions.position_id
