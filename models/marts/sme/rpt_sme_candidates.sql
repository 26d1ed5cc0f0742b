select
    features,
    added_feature,
    in_sample_auc,
    mean_auc,
    auc_standard_deviation,
    lowest_auc,
    merit,
    is_selected
from {{ output_of('fit_sme_scorecard', 'candidates') }}
order by features
