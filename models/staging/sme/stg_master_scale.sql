with scale as (
    {{ input_or_seed('master_scale', ['grade', 'pd_upper']) }}
)

select
    if(scale.grade = 'all', '"all"', scale.grade) as grade,  -- in reports, all is the total
    row_number() over ranked::integer as grade_order,
    lag(scale.pd_upper, 1, 0) over ranked as pd_lower,
    scale.pd_upper,
    scale.source
from scale
window ranked as (order by scale.pd_upper, scale.grade)
