with ratings as (
    select * from {{ ref('fct_sme_ratings') }}
    where pd is not null
),

gaps as (
    select
        fits.family as id,
        ((select sum(ratings.economic_capital) from ratings) - fits.economic_capital)
        / fits.exposure as gap
    from {{ ref('rpt_sme_copula_fits') }} as fits
    where fits.is_selected

    union all

    select
        ratings.application_id,
        (
            (ratings.amount * ratings.required_rate + ratings.fee_amount)
            * (1 - settings.sme_tax_rate)
            - ratings.expected_loss_amount - ratings.funding_cost_amount
            - ratings.operating_cost_amount - settings.sme_hurdle_rate * ratings.economic_capital
        ) / greatest(ratings.amount, ratings.operating_cost_amount, ratings.fee_amount)
    from ratings
    cross join {{ ref('stg_settings') }} as settings
)

select * from gaps
where (abs(gap) < 1e-9) is not true
