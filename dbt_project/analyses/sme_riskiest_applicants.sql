-- What was decided for the twenty riskiest applicants, and which features count against them?
select
    ratings.application_id,
    ratings.grade,
    ratings.pd,
    ratings.decision,
    string_agg(reasons.feature, ', ' order by reasons.reason_rank) as adverse_features
from fct_sme_ratings as ratings
inner join fct_sme_adverse_reasons as reasons on ratings.application_id = reasons.application_id
group by ratings.application_id, ratings.grade, ratings.pd, ratings.decision
order by ratings.pd desc, ratings.application_id asc
limit 20
