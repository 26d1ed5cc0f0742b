{# One of the tables that a Python model wrote. #}
{% macro output_of(python_model, output) -%}
    {%- do ref(python_model) -%}
    computed.{{ python_model }}__{{ output }}
{%- endmacro %}


{# An input table as read from the user's files, rejected rows included. #}
{% macro input_table(name) -%}
    {{ output_of('raw_inputs', name) }}
{%- endmacro %}


{# The usable rows of an assumption's file, or its seed where the folder has no such file. #}
{% macro input_or_seed(name, columns) -%}
    select
        {{ columns | join(', ') }},
        'input' as source
    from {{ input_table(name) }}
    where status is null
    union all
    select
        {{ columns | join(', ') }},
        'seed' as source
    from {{ ref(name) }}
    where not exists (select 1 from {{ input_table(name) }})
{%- endmacro %}


{% macro stop_on_reported_problem() -%}
    {%- if model.language == 'python' -%}
        select error(problem) from {{ this }} where problem is not null
    {%- endif -%}
{%- endmacro %}
