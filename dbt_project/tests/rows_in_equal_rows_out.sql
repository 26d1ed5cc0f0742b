with listed as (
    select
        table_name,
        count(*) as rows_listed
    from {{ ref('fct_rejected_rows') }}
    group by table_name
)

select tables.*
from {{ ref('rpt_input_tables') }} as tables
left join listed on tables.table_name = listed.table_name
where
    tables.rows_read != tables.rows_used + coalesce(listed.rows_listed, 0)
    or (
        tables.table_name = 'loans'
        and tables.rows_used != (select count(*) from {{ ref('fct_loan_returns') }})
    )
