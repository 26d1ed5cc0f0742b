with assumptions as (
    {{ input_or_seed('lgd_assumptions', ['sector', 'size', 'lgd']) }}
)

select
    sector as sector_code,
    size,
    lgd,
    source
from assumptions
