{#
    fairspread's own models are kept when the plugin knows that their code and all that they read
    are unchanged. Otherwise they are replaced in one statement: nobody reads the warehouse during a
    build, so dbt's swap through a temporary name is not needed. Other models are left to dbt.
#}
{% materialization table, adapter='duckdb', supported_languages=['sql', 'python'] %}
    {% set target = this.incorporate(type='table') %}
    {% set plan = plan_for(target) %}
    {% if plan.is_unchanged %}
        {% do store_raw_result('main', message='REUSED', code='REUSED', rows_affected=0) %}
    {% elif model.language == 'python' %}
        {# dbt runs Python only from the outermost materialization. #}
        {% do adapter.execute(drop_existing(target)) %}
        {{ run_hooks(pre_hooks) }}
        {% call statement('main', language='python') -%}
            {{- create_table_as(false, target, compiled_code, 'python') }}
        {%- endcall %}
        {% if 'run_step' in model.raw_code %}
            {% do adapter.execute(stop_on_reported_problem(target) ~ stamp(target, plan)) %}
        {% endif %}
        {{ run_hooks(post_hooks) }}
        {% do adapter.commit() %}
    {% elif plan.is_own %}
        {{ replace_relation(target, create_table_as(false, target, compiled_code), plan) }}
    {% else %}
        {{ return(dbt.materialization_table_duckdb()) }}
    {% endif %}
    {{ return({'relations': [target]}) }}
{% endmaterialization %}


{% materialization view, adapter='duckdb' %}
    {% set target = this.incorporate(type='view') %}
    {% set plan = plan_for(target) %}
    {% if plan.is_unchanged %}
        {% do store_raw_result('main', message='REUSED', code='REUSED', rows_affected=0) %}
    {% elif plan.is_own %}
        {{ replace_relation(target, duckdb__create_view_as(target, compiled_code), plan) }}
    {% else %}
        {{ return(dbt.materialization_view_default()) }}
    {% endif %}
    {{ return({'relations': [target]}) }}
{% endmaterialization %}


{# Ask the plugin what to do with this model. See `build/reuse.py`. #}
{% macro plan_for(target) %}
    {% set contract = [] %}
    {% for column in model.columns.values() %}
        {% do contract.append([column.name, column.data_type, column.constraints]) %}
    {% endfor %}
    {% set given = model.config %}
    {% set extras = post_hooks or (pre_hooks and model.language == 'sql')
        or given.grants or given.indexes or given.persist_docs or given.sql_header %}
    {% set node = {
        'id': model.unique_id,
        'relation': target.schema ~ '.' ~ target.identifier,
        'language': model.language,
        'code': model.raw_code if model.language == 'python' else compiled_code,
        'parents': model.depends_on.nodes,
        'shape': tojson([target.type, contract, model.contract.enforced, compiled_code]),
        'has_extras': true if extras else false,
        'is_known_by_rows': true if given.meta.get('is_known_by_rows') else false,
    } %}
    {{ return(ask_plugin('plan', node)) }}
{% endmacro %}


{% macro replace_relation(target, create, plan) %}
    {% call statement('main', auto_begin=false) %}
        begin;
        {{ drop_existing(target) }}
        {{ create }}
        {{ stamp(target, plan) }}
        commit;
    {% endcall %}
{% endmacro %}


{% macro drop_existing(target) -%}
    {%- set existing = load_cached_relation(target) or target -%}
    drop {{ existing.type }} if exists {{ target }};
{%- endmacro %}


{# The comment on a relation says what it was computed from. #}
{% macro stamp(target, plan) -%}
    comment on {{ target.type }} {{ target }} is '{{ plan.stamp }}';
{%- endmacro %}


{# A step reports bad input as a row, which becomes an error without a traceback. #}
{% macro stop_on_reported_problem(target) -%}
    update {{ target }} set problem = error(problem) where problem is not null;
{%- endmacro %}
