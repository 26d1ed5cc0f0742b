with portfolios as (
    select regulated.*
    from {{ ref('int_regulatory_capital') }} as regulated
    semi join {{ ref('int_portfolio_months') }} as months
        on regulated.portfolio_id = months.portfolio_id and months.is_latest
    where regulated.scenario = 'base'
),

-- As for a quote that names no day.
quoted_on as (
    select
        coalesce(
            (select max(curves.curve_date) from {{ ref('int_funding_curves') }} as curves),
            last_day(max(portfolios.month))
        ) as quote_date
    from portfolios
),

-- A loan needs a currency only where the curves leave a choice.
currencies as (
    select
        loans.bank_id,
        upper(loans.currency) as currency
    from {{ ref('int_loans') }} as loans
    cross join {{ ref('stg_settings') }} as settings
    where
        settings.reporting_currency is null
        and loans.currency is not null
        and (select count(distinct currency) > 1 from {{ ref('int_funding_curves') }})
    group by loans.bank_id, upper(loans.currency)
    qualify row_number() over (
        partition by loans.bank_id order by count(*) desc, upper(loans.currency) asc
    ) = 1
),

offers as (
    select
        portfolios.portfolio_id,
        portfolios.bank_id,
        portfolios.month as capital_month,
        portfolios.capital_ratio,
        portfolios.irb_share,
        portfolios.standardised_share,
        currencies.currency,
        quoted_on.quote_date as origination_date,
        quoted_on.quote_date as start_date,
        100000::double as amount
    from portfolios
    cross join quoted_on
    left join currencies on portfolios.bank_id = currencies.bank_id
),

markets as (
    {{ with_market('offers') }}
),

sectors as (
    select
        lgds.sector,
        lgds.lgd,
        loadings.loading
    from {{ ref('int_lgd_assumptions') }} as lgds
    inner join {{ ref('int_factor_loadings') }} as loadings on lgds.sector = loadings.factor
    anti join {{ ref('stg_pools') }} as pools on lgds.sector = pools.factor
    where lgds.size = 'unknown'
),

bands as (
    select
        *,
        lag(pd_upper) over (order by rating_order) as pd_lower
    from {{ ref('stg_rating_scale') }}
),

ratings as (
    select
        bands.rating,
        bands.rating_order,
        coalesce(stated.pd, sqrt(nullif(bands.pd_lower, 0) * bands.pd_upper), bands.pd_upper / 2)
            as pd,
        if(stated.pd is null, 'band_middle', 'rating') as pd_source,
        if(stated.pd is null, 0, coalesce(steps.step, 0)) as credit_quality_step
    from bands
    inner join {{ ref('int_rating_pds') }} as stated on bands.rating_order = stated.rating_order
    left join {{ ref('stg_credit_quality_steps') }} as steps on stated.rating_key = steps.rating
)

select
    markets.* exclude (curve_problem),
    sectors.*,
    ratings.*,
    terms.term_months,
    types.rate_type,
    (markets.origination_date + to_months(terms.term_months))::date as maturity_date,
    if(types.rate_type = 'floating', markets.origination_date, null) as floats_from,
    'annuity' as amortisation,
    'act/360' as day_count,
    1 as payment_frequency_months,
    1 as reference_tenor_months,
    settings.prepayment_rate
from markets
cross join sectors
cross join ratings
cross join unnest([12, 24, 36, 60, 84, 120]) as terms (term_months)
cross join unnest(['fixed', 'floating']) as types (rate_type)
cross join {{ ref('stg_settings') }} as settings
where
    markets.curve_problem is null
    and markets.fee_ratio is not null
    and markets.cost_ratio is not null
    and ratings.pd < 1
