with scale as (
    {{ input_or_seed('rating_scale', ['rating', 'pd_upper']) }}
)

select
    rating,
    pd_upper,
    source,
    row_number() over (order by pd_upper, rating)::integer as rating_order
from scale
