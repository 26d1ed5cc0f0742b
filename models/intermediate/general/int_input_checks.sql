-- The checks that need no simulation. An error here stops the build before `sim_capital` starts.
select
    'reading' as check_name,
    table_name,
    severity as status,
    (severity = 'warning')::bigint as failing_count,
    coalesce(file || ': ', '') || message as message
from {{ input_table('notes') }}

union all by name
select * from {{ output_of('check_inputs', 'checks') }}

{% for checks in [
    'int_rejection_checks',
    'int_continuity_checks',
    'int_pricing_checks',
    'int_portfolio_checks',
] %}
    union all by name
    select * from {{ ref(checks) }}
{% endfor %}
