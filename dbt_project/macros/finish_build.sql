{#
    Runs after every node. Hands dbt's results and the marts' descriptions to the plugin, which
    publishes a whole, passing build and records a failed one. `--empty` and `--sample` run every
    node, but not on the whole data.
#}
{% macro finish_build(results) -%}
    {%- if execute and flags.WHICH == 'build'
        and not invocation_args_dict.get('empty') and not invocation_args_dict.get('sample') -%}
        {%- set outcome = {'nodes': [], 'marts': [], 'expected_nodes': []} -%}
        {%- for result in results -%}
            {%- do outcome.nodes.append({
                'id': result.node.unique_id,
                'name': result.node.name,
                'file': result.node.original_file_path,
                'description': result.node.description,
                'status': result.status | string,
                'message': result.message or '',
                'seconds': result.execution_time,
            }) -%}
        {%- endfor -%}
        {%- set grains = {} -%}
        {%- for node in graph.nodes.values() -%}
            {%- if node.test_metadata and node.test_metadata.name == 'unique_grain' -%}
                {%- do grains.update({node.attached_node: node.test_metadata.kwargs.columns}) -%}
            {%- endif -%}
        {%- endfor -%}
        {%- for node in graph.nodes.values() -%}
            {%- if node.resource_type in ('model', 'seed', 'snapshot', 'test')
                and node.config.materialized != 'ephemeral' -%}
                {%- do outcome.expected_nodes.append(node.unique_id) -%}
            {%- endif -%}
            {%- if node.resource_type == 'model' and node.schema == 'marts' -%}
                {%- set columns = {} -%}
                {%- for name, column in node.columns.items() -%}
                    {%- do columns.update({name: column.description}) -%}
                {%- endfor -%}
                {%- do outcome.marts.append({
                    'name': node.alias,
                    'description': node.description,
                    'columns': columns,
                    'grain': grains.get(node.unique_id, []),
                }) -%}
            {%- endif -%}
        {%- endfor -%}
        {{ fail_for(ask_plugin('finish_build', outcome)) }}
    {%- endif -%}
{%- endmacro %}
