with correlations as (
    {{ input_or_seed('factor_correlations', ['factor_a', 'factor_b', 'correlation']) }}
)

select
    {{ factor_key('factor_a') }} as factor_a,
    {{ factor_key('factor_b') }} as factor_b,
    correlation,
    source
from correlations
