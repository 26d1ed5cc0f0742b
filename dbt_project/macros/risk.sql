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
