with scores as (
    unpivot (
        select
            defaulted,
            score as rated,
            out_of_fold_score as out_of_fold
        from {{ ref('fct_sme_ratings') }}
        where defaulted is not null
    ) on rated, out_of_fold into name scores value score
),

-- Tied applicants form one straight segment, so that their order cannot matter.
segments as (
    select
        scores,
        count(*) as applicants,
        count_if(defaulted) as defaults,
        sum(applicants) over worst_first - applicants as applicants_before,
        sum(defaults) over worst_first - defaults as defaults_before,
        sum(applicants) over (partition by scores) as all_applicants,
        sum(defaults) over (partition by scores) as all_defaults
    from scores
    group by scores, score
    window worst_first as (partition by scores order by score desc)
),

points as (
    select
        totals.scores,
        steps.percent,
        steps.percent * totals.all_applicants / 100 as taken
    from (
        select distinct
            scores,
            all_applicants
        from segments
        where all_defaults > 0
    ) as totals
    cross join range(101) as steps (percent)
)

select
    points.scores,
    points.percent / 100 as applicant_share,
    (
        segments.defaults_before
        + segments.defaults * (points.taken - segments.applicants_before) / segments.applicants
    ) / segments.all_defaults as default_share,
    least(points.taken / segments.all_defaults, 1) as perfect_default_share
from points
asof inner join segments
    on points.scores = segments.scores and points.taken >= segments.applicants_before
order by points.scores, points.percent
