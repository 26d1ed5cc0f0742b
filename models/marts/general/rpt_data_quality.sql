with checks as (
    select * from {{ ref('int_input_checks') }}
    union all by name
    select * from {{ output_of('check_results', 'checks') }}
    {% for checks in [
        'int_analysis_checks',
        'int_capital_checks',
        'int_country_checks',
        'int_sme_checks',
    ] %}
        union all by name
        select * from {{ ref(checks) }}
    {% endfor %}
)

select * from checks
order by
    list_position(['error', 'warning', 'info', 'pass'], status), table_name, check_name, message
