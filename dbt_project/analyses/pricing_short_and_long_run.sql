-- Does each bank's lending pay for its capital, and what cost cut would make it so?
select
    returns.bank_id,
    returns.weighting,
    returns.excess_return,
    returns.equity_return,
    returns.underpriced_share,
    cuts.cost_cut_share,
    cuts.verdict
from rpt_excess_returns as returns
inner join rpt_cost_cuts as cuts
    on
        returns.bank_id = cuts.bank_id
        and returns.sample = cuts.sample
        and returns.weighting = cuts.weighting
where returns.sample = 'all' and returns.dimension = 'all'
order by returns.bank_id, returns.weighting
