{#
    The select list of one row of `rpt_data_quality`. `failing` counts what is wrong, and `severity`
    is `warning` or `error`; an error stops publication. Follow it with `from …`.
#}
{% macro check(name, table_name, severity, failing, message) -%}
    '{{ name }}' as check_name,
    {{ table_name }} as table_name,
    if(({{ failing }}) > 0, '{{ severity }}', 'pass') as status,
    coalesce({{ failing }}, 0)::bigint as failing_count,
    case when ({{ failing }}) > 0 then {{ message }} end as message
{%- endmacro %}


{# The first few of a group's names, for a message. #}
{% macro some_of(name) -%}
    array_to_string(list(distinct {{ name }} order by {{ name }})[:5], ', ')
    || if(count(distinct {{ name }}) > 5, ', …', '')
{%- endmacro %}
