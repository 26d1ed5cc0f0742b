select * from {{ ref('rpt_data_quality') }}
where status = 'error'
