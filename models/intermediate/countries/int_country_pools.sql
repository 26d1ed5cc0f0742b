{{ config(materialized='view') }}

-- Each country as a pool for the capital engine. Moments stand in where the chosen estimator has no
-- fit. A country whose mean rate is not positive has no PD to stress, and so needs no capital.
with fits as (
    select fits.*
    from {{ ref('fct_vasicek_calibrations') }} as fits
    cross join {{ ref('stg_settings') }} as settings
    where
        fits.frequency = 'annual'
        and fits.method in (settings.vasicek_estimator, 'moments')
        and fits.asset_correlation is not null
    qualify
        row_number() over (
            partition by fits.portfolio order by fits.method = 'moments', fits.quantiles desc
        ) = 1
)

select
    countries.country,
    countries.weight,
    greatest(countries.mean_loss_rate / settings.vasicek_lgd, 0) as pd,
    fits.method,
    fits.asset_correlation
from {{ ref('fct_stressed_capital') }} as countries
cross join {{ ref('stg_settings') }} as settings
left join fits on countries.country = fits.portfolio
