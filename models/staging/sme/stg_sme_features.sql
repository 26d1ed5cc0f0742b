select
    feature,
    feature_group
from {{ input_table('sme_features') }}
where status is null
