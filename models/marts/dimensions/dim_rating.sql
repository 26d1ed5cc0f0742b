select
    rating,
    lag(pd_upper, 1, 0) over (order by rating_order) as pd_lower,
    pd_upper,
    rating_order as sort_order
from {{ ref('stg_rating_scale') }}
where exists (select 1 from {{ ref('dim_bank') }})
order by sort_order
