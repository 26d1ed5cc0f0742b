select
    application_id,
    reason_rank,
    feature,
    bin,
    value,
    score_impact
from {{ output_of('fit_sme_scorecard', 'reasons') }}
order by application_id, reason_rank
