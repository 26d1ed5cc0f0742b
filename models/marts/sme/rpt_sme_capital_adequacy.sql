with held as (
    select coalesce(settings.sme_available_capital, fits.economic_capital) as available_capital
    from {{ ref('rpt_sme_copula_fits') }} as fits
    cross join {{ ref('stg_settings') }} as settings
    where fits.is_selected
)

select
    stress.scenario,
    stress.scenario_order,
    held.available_capital,
    held.available_capital / nullif(stress.risk_weighted_assets, 0) as capital_ratio,
    stress.required_capital_ratio,
    held.available_capital / stress.exposure as leverage_ratio,
    stress.required_leverage_ratio,
    greatest(
        stress.required_capital_ratio * stress.risk_weighted_assets,
        stress.required_leverage_ratio * stress.exposure
    ) as required_capital,
    greatest(required_capital - held.available_capital, 0) as capital_shortfall,
    held.available_capital >= required_capital as is_adequate
from {{ ref('rpt_sme_stress') }} as stress
cross join held
where stress.grade_order is null and stress.scenario != 'economic'
order by stress.scenario_order
