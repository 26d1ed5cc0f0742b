{% for figures in [
    'int_pricing_headlines',
    'int_capital_headlines',
    'int_country_headlines',
    'int_sme_headlines',
] %}
    {% if not loop.first %}union all{% endif %}
    select * from {{ ref(figures) }}
{% endfor %}
order by sort_order
