-- Every scenario's parameters for every sector and pool. `base` changes nothing, and a row for
-- one sector wins over the scenario's overall row.
with given as (
    select
        scenarios.scenario,
        scenarios.parameter,
        scenarios.value,
        sectors.sector
    from {{ ref('stg_scenarios') }} as scenarios
    left join {{ ref('int_sector_codes') }} as sectors
        on scenarios.sector_code = sectors.sector_code
),

scenario_names as (
    select scenario from given
    union
    select 'base' as scenario
),

sectors as (
    select sector from {{ ref('int_sector_codes') }}
    union
    select factor as sector from {{ ref('stg_pools') }}
),

shocks as (
    select
        scenario_names.scenario,
        sectors.sector,
        {% for parameter, neutral in [
            ('pd_multiplier', 1), ('lgd_shift', 0), ('loading_multiplier', 1),
            ('funding_shift', 0), ('cost_multiplier', 1), ('cost_of_equity', 'null')
        ] %}
            coalesce(
                first(given.value order by given.sector nulls last, given.value)
                filter (where given.parameter = '{{ parameter }}'),
                {{ neutral }}
            ) as {{ parameter }},
        {% endfor %}
    from scenario_names
    cross join sectors
    left join given
        on
            scenario_names.scenario = given.scenario
            and coalesce(given.sector, sectors.sector) = sectors.sector
    group by all
)

select
    *,
    -- A scenario that leaves risk alone uses the base's capital.
    case
        when
            bool_or(pd_multiplier != 1 or lgd_shift != 0 or loading_multiplier != 1)
                over (partition by scenario)
            then scenario
        else 'base'
    end as capital_scenario
from shocks
