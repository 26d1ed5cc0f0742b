select
    *,
    case
        when p_value < 0.01 then '***'
        when p_value < 0.05 then '**'
        when p_value < 0.1 then '*'
    end as significance
from {{ output_of('fit_return_regression', 'terms') }}
order by specification, sample, weighting, term_order
