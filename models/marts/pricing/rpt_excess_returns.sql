with weighted as (
    select
        unnest([loans.bank_id, 'all']) as bank_id,
        loans.sample,
        weightings.weighting,
        loans.excess_return,
        loans.capital_cost_rate,
        loans.capital_rate,
        loans.amount * if(weightings.weighting = 'exposure', 1, loans.average_maturity_years)
            as weight
    from {{ ref('int_sample_loans') }} as loans
    cross join (values ('exposure'), ('exposure_maturity')) as weightings (weighting)
),

ranked as (
    select
        *,
        sum(weight::decimal(38, 15))
            over (partition by bank_id, sample, weighting order by excess_return)
        / sum(weight::decimal(38, 15)) over (partition by bank_id, sample, weighting)
            as share_at_or_below
    from weighted
)

select
    bank_id,
    sample,
    weighting,
    'all' as dimension,
    'all' as segment,
    count(*) as loans,
    1::double as weight_share,
    {{ weighted_mean('ranked.excess_return', 'weight') }} as excess_return,
    {{ equity_return(
        weighted_mean('ranked.excess_return', 'weight'),
        weighted_mean('capital_cost_rate', 'weight'),
        weighted_mean('capital_rate', 'weight')
    ) }} as equity_return,
    min(ranked.excess_return) filter (where share_at_or_below >= 0.25) as p25,
    min(ranked.excess_return) filter (where share_at_or_below >= 0.5) as p50,
    min(ranked.excess_return) filter (where share_at_or_below >= 0.75) as p75,
    {{ weighted_mean('(ranked.excess_return < 0)::integer', 'weight') }} as underpriced_share
from ranked
group by bank_id, sample, weighting
order by bank_id, sample, weighting
