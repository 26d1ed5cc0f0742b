select
    bank_id,
    sample,
    weighting,
    excess_return,
    operating_cost_rate,
    case when operating_cost_rate > 0 then -excess_return / operating_cost_rate end
        as cost_cut_share,
    case
        when excess_return >= 0 then 'no cut needed'
        when cost_cut_share <= 1 then 'a cut closes the gap'
        else 'no cut is enough'
    end as verdict
from {{ ref('rpt_excess_returns') }}
where dimension = 'all'
