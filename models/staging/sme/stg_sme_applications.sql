select * exclude (file, line, status, column_name, value, reason)
from {{ input_table('sme_applications') }}
where status is null
