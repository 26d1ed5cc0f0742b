-- The LGD of each sector in use and each size. The most specific row wins, sector before size.
with given as (
    select
        assumptions.*,
        sectors.sector
    from {{ ref('stg_lgd_assumptions') }} as assumptions
    left join {{ ref('int_sector_codes') }} as sectors
        on assumptions.sector_code = sectors.sector_code
),

sectors as (
    select distinct sector from {{ ref('int_sector_codes') }}
)

select
    sectors.sector,
    sizes.size,
    given.lgd,
    given.source
from sectors
cross join unnest(['micro', 'small', 'medium', 'large', 'holding', 'unknown']) as sizes (size)
inner join given
    on
        coalesce(given.sector, sectors.sector) = sectors.sector
        and coalesce(given.size, sizes.size) = sizes.size
qualify
    row_number() over (
        partition by sectors.sector, sizes.size
        order by given.sector asc nulls last, given.size asc nulls last, given.lgd desc
    ) = 1
