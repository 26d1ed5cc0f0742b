{#
    The select list of a subject's rows in `rpt_headlines`, from a one-row relation. Each figure is
    (metric, label, unit), and the metric names its column.
#}
{% macro headlines(subject, first_sort_order, figures) -%}
    '{{ subject }}' as subject,
    unnest([
        {%- for metric, label, unit in figures %}
        {
            'metric': '{{ metric }}',
            'label': '{{ label }}',
            'value': {{ metric }}::double,
            'unit': '{{ unit }}',
            'sort_order': {{ first_sort_order + loop.index0 }}
        },
        {%- endfor %}
    ], recursive := true)
{%- endmacro %}
