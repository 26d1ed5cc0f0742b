-- Each spelling of `sector` in the input, and its sector. Anything that is neither a standard
-- sector nor NACE is the name of a factor of the user's own.
with spellings as (
    select sector_code from {{ ref('stg_loans') }}
    union
    select sector_code from {{ ref('stg_exposures') }}
    union
    select sector_code from {{ ref('stg_borrowers') }}
    union
    select sector_code from {{ ref('stg_scenarios') }}
    union
    select sector_code from {{ ref('stg_lgd_assumptions') }}
    union
    select '' as sector_code
),

named_factors as (
    select factor from {{ ref('int_factor_loadings') }}
    union
    select unnest([factor_a, factor_b]) as factor from {{ ref('int_factor_correlations') }}
),

parsed as (
    {{ with_nace_sector('spellings') }}
)

select
    parsed.sector_code,
    case
        when parsed.sector_code = '' then 'other_services'
        when named_factors.factor is not null then parsed.factor
        else coalesce(parsed.nace_sector, parsed.factor)
    end as sector
from parsed
left join named_factors on parsed.factor = named_factors.factor
