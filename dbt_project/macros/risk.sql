{# Factor names match whatever their case and spacing. #}
{% macro factor_key(name) -%}
    regexp_replace(lower(trim({{ name }})), '[\s-]+', '_', 'g')
{%- endmacro %}


{# A scenario never pushes a firm into default, nor onto its factor alone. #}
{% macro scaled_below_one(value, multiplier) -%}
    least({{ value }} * {{ multiplier }}, greatest({{ value }}, 0.999))
{%- endmacro %}


{% macro shifted_lgd(lgd, shift) -%}
    least(greatest({{ lgd }} + {{ shift }}, 0), 1)
{%- endmacro %}


{# The rating scale as one row of lists. Looking through it is far quicker than an as-of join. #}
{% macro rating_lists() -%}
    select
        list(rating order by rating_order) as ratings,
        list(pd_upper order by rating_order) as bounds
    from {{ ref('stg_rating_scale') }}
{%- endmacro %}


{# The place of the first rating that covers a PD: one past the end if none does. #}
{% macro rating_order(pd, lists) -%}
    if({{ pd }} is null, null, len(list_filter({{ lists }}.bounds, lambda bound: bound < {{ pd }})) + 1)::integer
{%- endmacro %}
