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

-- A loan takes its currency's curve, else the one without a currency. A loan that names no
-- currency takes the only curve there is.
with_curve_currency as (
    select
        loans.*,
        case
            when upper(loans.currency) in known.currencies then upper(loans.currency)
            when loans.currency is null and len(known.currencies) = 1 then known.currencies[1]
            else ''
        end as curve_currency
    from loans
    cross join curve_currencies as known
),

looked_up as (
    select
        loans.* exclude (curve_currency),
        scale.rating,
        curves.curve_date,
        coalesce(curves.curve_id, if(settings.funding_rate is null, null, 0)) as curve_id,
        ratios.quarter as ratios_quarter,
        if(settings.fee_method = 'upfront', 0, coalesce(ratios.fee_ratio, settings.fee_ratio))
            as fee_ratio,
        if(settings.cost_method = 'amount', 0, coalesce(ratios.cost_ratio, settings.cost_ratio))
            as cost_ratio,
        if(settings.fee_method = 'margin', 0, coalesce(loans.upfront_fee, 0) / loans.amount)
            as upfront_fee_share,
        if(settings.cost_method = 'margin', 0, settings.cost_rate) as cost_rate,
        if(settings.cost_method = 'margin', 0, settings.cost_per_loan / loans.amount)
            as upfront_cost_share,
        coalesce(ratios.cost_of_equity, settings.cost_of_equity) as cost_of_equity,
        ratios.deposit_rate
    from with_curve_currency as loans
    cross join {{ ref('stg_settings') }} as settings
    asof left join {{ ref('stg_rating_scale') }} as scale
        on loans.pd <= scale.pd_upper
    asof left join curves
        on loans.curve_currency = curves.currency and loans.origination_date >= curves.curve_date
    asof left join {{ ref('int_bank_ratios') }} as ratios
        on loans.bank_id = ratios.bank_id and loans.origination_date >= ratios.quarter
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
