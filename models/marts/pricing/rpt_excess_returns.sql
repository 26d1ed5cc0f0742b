with members as not materialized (
    select
        samples.sample_key,
        segments.segment_key,
        returns.*,
        returns.excess_return as value
    from {{ ref('int_loan_segments') }} as segments
    inner join {{ ref('int_weighted_returns') }} as returns on segments.loan_key = returns.loan_key
    inner join {{ ref('int_sample_loans') }} as samples on returns.case_id = samples.case_id
),

quartiles as (
    {{ weighted_quantiles(
        'members',
        keys=['sample_key', 'segment_key'],
        weights={'exposure': 'short_weight', 'exposure_maturity': 'long_weight'},
        percents=[25, 50, 75]
    ) }}
),

bank_sums as (
    select
        sample_key,
        segment_key,
        bank_key,
        count(*) as loans,
        sum(shortfall_amount) as shortfall_amount,
        {{ summed_terms(return_components()) }}
    from members
    group by all
),

sums as (
    select
        sample_key,
        segment_key,
        coalesce(bank_sums.bank_key, 0) as bank_key,
        sum(loans)::bigint as loans,
        sum(shortfall_amount)::double as shortfall_amount,
        {{ summed_terms(return_components()) }}
    from bank_sums
    group by sample_key, segment_key, rollup (bank_sums.bank_key)
),

means as (
    select
        sample_key,
        segment_key,
        bank_key,
        loans,
        shortfall_amount,
        short_weight::double as amount,
        {{ means_by_weighting(return_components()) }}
    from sums
),

samples as (
    select distinct
        sample_key,
        sample
    from {{ ref('int_sample_loans') }}
),

segments as (
    select distinct * exclude (loan_key) from {{ ref('int_loan_segments') }}
)

select
    coalesce(banks.bank_id, 'all') as bank_id,
    samples.sample,
    means.weighting,
    segments.dimension,
    segments.segment,
    segments.segment_order,
    means.loans,
    means.amount,
    means.weight::double / sum(means.weight) over (
        partition by means.bank_key, means.sample_key, means.weighting, segments.dimension
    )::double as weight_share,
    {% for rate in return_components().split() %}
        means.{{ rate }},
    {% endfor %}
    {{ equity_return('excess_return', 'capital_cost_rate', 'capital_rate') }} as equity_return,
    quartiles.p25,
    quartiles.p50,
    quartiles.p75,
    means.shortfall_amount
from means
left join quartiles
    on
        means.sample_key = quartiles.sample_key
        and means.segment_key = quartiles.segment_key
        and means.bank_key = quartiles.bank_key
        and means.weighting = quartiles.weighting
inner join samples on means.sample_key = samples.sample_key
inner join segments on means.segment_key = segments.segment_key
left join {{ ref('dim_bank') }} as banks on means.bank_key = banks.sort_order
order by means.bank_key, samples.sample, means.weighting, segments.dimension, segments.segment_order
