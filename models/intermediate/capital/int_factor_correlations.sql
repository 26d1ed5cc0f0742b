select
    factor_a,
    factor_b,
    correlation,
    source
from {{ ref('stg_factor_correlations') }}
