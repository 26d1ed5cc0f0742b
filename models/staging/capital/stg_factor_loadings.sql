with loadings as (
    {{ input_or_seed('factor_loadings', ['factor', 'loading']) }}
)

select
    {{ factor_key('factor') }} as factor,
    loading,
    source
from loadings
