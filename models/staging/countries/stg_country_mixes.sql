select
    mix,
    country,
    weight,
    {{ intake_problem() }} as problem
from {{ input_table('country_mixes') }}
