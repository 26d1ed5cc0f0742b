{#
    Runs before any node. Has the plugin read the input folder into the source `inputs`, unless the
    selection reads none of it and an earlier command has done so. Other commands compile this hook
    without running it.
#}
{% macro load_sources() -%}
    {%- if execute and flags.WHICH in ('build', 'run', 'test', 'seed', 'snapshot', 'freshness') -%}
        {%- set start = {'parents': [], 'ephemeral': {}, 'keeps_history': []} -%}
        {%- for id, node in graph.nodes.items() -%}
            {%- if id in selected_resources -%}
                {%- do start.parents.extend(node.depends_on.get('nodes', [])) -%}
            {%- endif -%}
            {%- if node.config.materialized == 'ephemeral' -%}
                {%- do start.ephemeral.update({id: node.depends_on.nodes}) -%}
            {%- elif node.config.materialized in ('incremental', 'snapshot') -%}
                {%- do start.keeps_history.append(node.name) -%}
            {%- endif -%}
        {%- endfor -%}
        {{ fail_for(ask_plugin('load_sources', start)) }}
    {%- endif -%}
{%- endmacro %}
