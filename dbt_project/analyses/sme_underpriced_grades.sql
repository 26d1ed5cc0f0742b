-- Which SME grades are charged less than the rate that earns the hurdle?
select
    grade,
    applicants,
    pd,
    actual_rate,
    required_rate,
    raroc
from rpt_sme_grade_pricing
where shortfall_rate > 0 and grade != 'all'
order by grade_order
