select * from {{ input_table('settings') }}
