-- Which ratings, sectors, sizes and maturities fall short by the most money a year?
select
    dimension,
    segment,
    loans,
    excess_return,
    underpriced_share,
    shortfall_amount
from rpt_excess_returns
where
    bank_id = 'all'
    and sample = 'all'
    and weighting = 'exposure'
    and dimension in ('rating', 'sector', 'size', 'maturity_bucket')
order by shortfall_amount desc, dimension asc, segment asc
limit 10
