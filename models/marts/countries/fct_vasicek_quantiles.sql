select
    fits.portfolio,
    {{ frequency_name('fits.period_months') }} as frequency,
    fits.method,
    fits.quantiles,
    fits.probability,
    settings.vasicek_lgd * fits.sample as sample_loss_rate,
    settings.vasicek_lgd * fits.fitted as fitted_loss_rate
from {{ output_of('fit_vasicek', 'quantiles') }} as fits
cross join {{ ref('stg_settings') }} as settings
order by all
