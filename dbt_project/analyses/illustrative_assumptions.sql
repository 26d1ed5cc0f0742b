-- Which assumptions behind these results are only illustrative, and should be replaced?
select
    name,
    value,
    row_count,
    description
from rpt_assumptions
where is_illustrative
order by name
