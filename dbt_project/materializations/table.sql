{#
    dbt-duckdb's own `table`, skipped when no input, setting or code has changed since the build that
    made the warehouse. The plugin decides that. Tests still run, and the marts are published anew.
#}
{% materialization table, adapter='duckdb', supported_languages=['sql', 'python'] %}
    {% set existing = load_cached_relation(this) %}
    {% if existing and run_query('select fairspread_is_unchanged()')[0][0] %}
        {% call noop_statement('main', 'UNCHANGED') %}{{ compiled_code }}{% endcall %}
        {{ return({'relations': [existing]}) }}
    {% endif %}
    {% if model.language == 'sql' %}
        {{ return(dbt.materialization_table_duckdb()) }}
    {% endif %}

    {# dbt runs Python only from the outermost materialization, so this one cannot hand it on. #}
    {% set target = this.incorporate(type='table') %}
    {{ drop_relation_if_exists(existing) }}
    {{ run_hooks(pre_hooks) }}
    {% call statement('main', language='python') -%}
        {{- create_table_as(false, target, compiled_code, 'python') }}
    {%- endcall %}
    {{ run_hooks(post_hooks) }}
    {{ adapter.commit() }}
    {{ return({'relations': [target]}) }}
{% endmaterialization %}
