select
    scenario,
    parameter,
    value,
    sector as sector_code
from {{ input_table('scenarios') }}
where status is null
