select
    upper(from_rating) as from_rating,
    upper(to_rating) as to_rating,
    probability
from {{ input_table('rating_transitions') }}
where status is null
