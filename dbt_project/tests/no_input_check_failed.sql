select * from {{ ref('int_input_checks') }}
where status = 'error'
