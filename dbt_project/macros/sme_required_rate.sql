{# The rate at which a row of `int_sme_priced` earns the hurdle on `capital`. #}
{% macro sme_required_rate(capital) -%}
    ((cost_amount + hurdle_rate * {{ capital }}) / (1 - tax_rate) - fee_amount) / amount
{%- endmacro %}
