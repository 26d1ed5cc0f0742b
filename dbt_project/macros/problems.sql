{# Why a row is left out. A usable row's `problem` is null. #}
{% macro problem(column_name, value, reason, status='rejected') -%}
    struct_pack(
        column_name := '{{ column_name }}',
        value := ({{ value }})::varchar,
        reason := {{ reason }},
        status := '{{ status }}'
    )
{%- endmacro %}


{# The problem found on reading the row. A table with a `value` of its own has it in `cell_value`. #}
{% macro intake_problem(table_name=none) -%}
    {%- set value = 'cell_value' if table_name in ('scenarios', 'samples') else 'value' -%}
    case
        when status is not null then struct_pack(column_name, value := {{ value }}, reason, status)
    end
{%- endmacro %}
