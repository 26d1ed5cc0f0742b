-- Every row of `loans`, with what pricing needs and, if it cannot be priced, why.
with loans as (
    {{ with_borrower_risk(ref('stg_loans'), 'credit.origination_date') }}
),

curves as (
    select * from {{ ref('int_funding_curves') }}
    where curve_date is not null
),

curve_currencies as (
    select list(distinct currency) as currencies from curves
),

-- As-of joins sort their rows, so they are made once for each day, not for each loan.
days as (
    select distinct
        bank_id,
        currency,
        origination_date
    from {{ ref('stg_loans') }}
),

-- A loan takes its currency's curve, else the one without a currency. A loan that names no
-- currency takes the only curve there is.
days_with_curve_currency as (
    select
        days.*,
        case
            when upper(days.currency) in known.currencies then upper(days.currency)
            when days.currency is null and len(known.currencies) = 1 then known.currencies[1]
            else ''
        end as curve_currency
    from days
    cross join curve_currencies as known
),

markets as (
    select
        days.*,
        curves.curve_date,
        curves.curve_id,
        ratios.* exclude (bank_id)
    from days_with_curve_currency as days
    asof left join curves
        on days.curve_currency = curves.currency and days.origination_date >= curves.curve_date
    asof left join {{ ref('int_bank_ratios') }} as ratios
        on days.bank_id = ratios.bank_id and days.origination_date >= ratios.quarter
),

scale as (
    {{ rating_lists() }}
),

looked_up as (
    select
        loans.*,
        scale.ratings[{{ rating_order('loans.pd', 'scale') }}] as rating,
        markets.curve_date,
        coalesce(markets.curve_id, if(settings.funding_rate is null, null, 0)) as curve_id,
        markets.quarter as ratios_quarter,
        if(settings.fee_method = 'upfront', 0, coalesce(markets.fee_ratio, settings.fee_ratio))
            as fee_ratio,
        if(settings.cost_method = 'amount', 0, coalesce(markets.cost_ratio, settings.cost_ratio))
            as cost_ratio,
        if(settings.fee_method = 'margin', 0, coalesce(loans.upfront_fee, 0) / loans.amount)
            as upfront_fee_share,
        if(settings.cost_method = 'margin', 0, settings.cost_rate) as cost_rate,
        if(settings.cost_method = 'margin', 0, settings.cost_per_loan / loans.amount)
            as upfront_cost_share,
        coalesce(markets.cost_of_equity, settings.cost_of_equity) as cost_of_equity,
        markets.deposit_rate
    from loans
    cross join {{ ref('stg_settings') }} as settings
    cross join scale
    left join markets
        on
            loans.bank_id = markets.bank_id
            and loans.currency is not distinct from markets.currency
            and loans.origination_date = markets.origination_date
)

select
    * replace (
        case
            when problem is not null then problem
            when
                curve_id is null
                and currency is null
                and (select len(known.currencies) > 1 from curve_currencies as known)
                and (select '' not in known.currencies from curve_currencies as known)
                then {{ problem('currency', 'null',
                    "'funding_curves has several currencies: give the loan its currency'") }}
            when curve_id is null
                then {{ problem('origination_date', 'origination_date',
                    "'no funding curve' || coalesce(' in ' || currency, '') || ' on or before"
                    ~ " origination: add one to funding_curves, or set funding_rate'") }}
            when fee_ratio is null or cost_ratio is null
                then {{ problem('bank_id', 'bank_id',
                    "'no bank_financials for this bank in or before the quarter of origination:"
                    ~ " add them, or set fee_ratio and cost_ratio'") }}
            when rating is null
                then {{ problem('pd', 'pd', "'the PD is above every pd_upper in rating_scale'") }}
            when upfront_fee_share >= 1
                then {{ problem('upfront_fee', 'upfront_fee',
                    "'the upfront fee is not less than the amount'") }}
        end as problem
    )
from looked_up
