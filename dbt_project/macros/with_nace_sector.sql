{# Each `sector_code` of a relation as a factor's name, and its sector if it is a NACE code. #}
{% macro with_nace_sector(spellings) -%}
with nace as (
    select sections.*
    from {{ ref('nace_sections') }} as sections
    inner join {{ ref('stg_settings') }} as settings on sections.revision = settings.nace_revision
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
    from {{ spellings }}
    where sector_code is not null
)

select
    parsed.sector_code,
    parsed.factor,
    coalesce(by_division.sector, by_section.sector) as nace_sector
from parsed
left join nace as by_division
    on
        try_cast(parsed.code['division'] as integer)
        between by_division.first_division and by_division.last_division
left join nace as by_section
    on parsed.code['section'] = by_section.section and parsed.code['division'] = ''
{%- endmacro %}
