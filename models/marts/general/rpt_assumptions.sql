select
    'setting' as kind,
    name,
    value,
    source,
    has_illustrative_default and source = 'default' as is_illustrative,
    null::bigint as row_count,
    description
from {{ input_table('setting_values') }}

union all by name

select
    'column default' as kind,
    table_name || '.' || column_name as name,
    default_value as value,
    'default' as source,
    false as is_illustrative,
    rows::bigint as row_count,
    'Used where the column is absent or empty.' as description
from {{ input_table('defaults') }}

{% for assumptions in [
    'int_pricing_assumptions',
    'int_capital_assumptions',
    'int_country_assumptions',
    'int_sme_assumptions',
] %}
    union all by name
    select
        'table' as kind,
        *
    from {{ ref(assumptions) }}
{% endfor %}

order by kind, name, source
