select * from {{ output_of('fit_return_regression', 'fits') }}
order by specification, sample, weighting
