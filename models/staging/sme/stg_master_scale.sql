with scale as (
    {{ input_or_seed('master_scale', ['grade', 'pd_upper']) }}
)

select
    grade,
    row_number() over ranked::integer as grade_order,
    lag(pd_upper, 1, 0) over ranked as pd_lower,
    pd_upper,
    source
from scale
window ranked as (order by pd_upper, grade)
