-- Which two countries would save the most capital by pooling their loans?
select
    country_a,
    country_b,
    common_years,
    loss_rate_correlation,
    saving_share
from rpt_country_pairs
where saving_share is not null
order by saving_share desc, country_a asc, country_b asc
limit 10
