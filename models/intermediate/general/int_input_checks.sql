-- The checks that need no simulation or fit, so that they survive a build in which one is refused.
select
    'reading' as check_name,
    table_name,
    severity as status,
    (severity = 'warning')::bigint as failing_count,
    coalesce(file || ': ', '') || message as message
from {{ input_table('notes') }}

{% for checks in [
    'int_rejection_checks',
    'int_pricing_checks',
    'int_portfolio_checks',
] %}
    union all by name
    select * from {{ ref(checks) }}
{% endfor %}
