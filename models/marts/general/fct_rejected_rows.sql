select
    table_name,
    file,
    line::bigint as line,
    problem['column_name'] as column_name,
    problem['value'] as value,
    problem['reason'] as reason,
    problem['status'] as status,
    amount
from {{ ref('int_input_rows') }}
where problem is not null
order by table_name, file, line
