{{ config(materialized='view') }}

select
    pools.* replace (
        coalesce(pools.loading, loadings.loading) as loading,
        case
            when pools.problem is not null then pools.problem
            when coalesce(pools.loading, loadings.loading) is null
                then {{ problem('loading', 'null',
                    "'no loading on the row, in factor_loadings or from default_rates'") }}
        end as problem
    )
from {{ ref('stg_pools') }} as pools
left join {{ ref('int_factor_loadings') }} as loadings on pools.factor = loadings.factor
