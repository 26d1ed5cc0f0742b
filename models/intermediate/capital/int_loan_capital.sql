{{ config(materialized='view') }}

with loans as (
    select
        *,
        exposure / amount as exposure_share
    from {{ ref('stg_calc_loan_weights__loans') }}
)

select
    loans.bank_id,
    loans.loan_id,
    loans.life,
    loans.scenario as capital_scenario,
    portfolios.month as capital_month,
    {% for name, prefix in [('economic', ''), ('var', 'var_'), ('matched_tail', 'matched_')] %}
        -- Adding zero turns the −0.0 of a loan that cannot lose into 0.0.
        loans.exposure_share * coalesce(
            migrating.{{ prefix }}capital_rate, loans.lgd * firms.{{ prefix }}capital_per_loss
        ) + 0.0 as {{ name }}_capital_rate,
    {% endfor %}
    loans.exposure_share * loans.lgd * firms.capital_error / nullif(firms.loss_exposure, 0)
        as capital_error_rate,
    coalesce(
        loans.stated_weight,
        {{ by_approach('loans.irb_weight', 'loans.standardised_weight', 'portfolios') }}
    ) as risk_weight,
    loans.exposure_share * risk_weight as risk_weighted_assets_rate,
    portfolios.capital_ratio * risk_weighted_assets_rate as regulatory_capital_rate
from loans
inner join {{ ref('int_regulatory_capital') }} as portfolios
    on loans.scenario = portfolios.scenario and loans.portfolio_id = portfolios.portfolio_id
inner join {{ ref('stg_sim_capital__contributions') }} as firms
    on
        loans.scenario = firms.scenario
        and loans.bank_id = firms.bank_id
        and portfolios.month = firms.month
        and loans.borrower_id = firms.borrower_id
        and not firms.is_pool
left join {{ ref('stg_sim_capital__lines') }} as migrating
    on
        loans.scenario = migrating.scenario
        and loans.bank_id = migrating.bank_id
        and loans.loan_id = migrating.loan_id
        and loans.life = migrating.life
