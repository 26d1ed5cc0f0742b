select
    sub_model,
    features,
    weight,
    intercept,
    base_points,
    median,
    standard_deviation,
    auc
from {{ output_of('fit_sme_scorecard', 'sub_models') }}
order by sub_model
