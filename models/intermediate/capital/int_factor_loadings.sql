select
    factor,
    loading,
    source
from {{ ref('stg_factor_loadings') }}
