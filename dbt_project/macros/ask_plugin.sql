{#
    Put a question to `build/plugin.py`, through the one method of a plugin that dbt-duckdb lets a
    macro call. A SQL function would do too, but it keeps one of DuckDB's threads from the work.
#}
{% macro ask_plugin(question, facts) -%}
    {%- set exchange = {'question': question, 'facts': tojson(facts)} -%}
    {%- do adapter.store_relation('dbt_plugin', none, [], '', '', exchange) -%}
    {{ return(exchange.answer) }}
{%- endmacro %}


{# A hook's SQL, which fails with the plugin's reason if it gave one. #}
{% macro fail_for(reason) -%}
    {%- if reason -%}
        select error('{{ reason | replace("'", "''") }}')
    {%- endif -%}
{%- endmacro %}
