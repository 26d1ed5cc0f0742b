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

nace as (
    select sections.*
    from {{ ref('nace_sections') }} as sections
    inner join {{ ref('stg_settings') }} as settings on sections.revision = settings.nace_revision
),

named_factors as (
    select factor from {{ ref('int_factor_loadings') }}
    union
    select unnest([factor_a, factor_b]) as factor from {{ ref('int_factor_correlations') }}
),

parsed as (
    select
        sector_code,
        {{ factor_key('sector_code') }} as factor,
        -- C, C10, 10.1, C10.11, 1011 or 10110; and 1.11, whose zero a spreadsheet dropped.
        regexp_extract(
            regexp_replace(upper(sector_code), '^([A-Z]?)(\d)(\.|$)', '\10\2\3'),
            '^([A-Z])?[ ._-]?(?:(\d\d)(?:\.?\d){0,3})?(?: - .*)?$',
            ['section', 'division']
        ) as code
    from spellings
    where sector_code is not null
)

select
    parsed.sector_code,
    case
        when parsed.sector_code = '' then 'other_services'
        when named_factors.factor is not null then parsed.factor
        else coalesce(by_division.sector, by_section.sector, parsed.factor)
    end as sector
from parsed
left join named_factors on parsed.factor = named_factors.factor
left join nace as by_division
    on
        try_cast(parsed.code['division'] as integer)
        between by_division.first_division and by_division.last_division
left join nace as by_section
    on parsed.code['section'] = by_section.section and parsed.code['division'] = ''
