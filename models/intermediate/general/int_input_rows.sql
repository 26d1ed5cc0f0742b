{{ config(materialized='view') }}

-- Every row of every input table, with its final `problem`, which is null if the row is used.
{% set assessed_in_sql = {
    'loans': 'int_loans_assessed',
    'exposures': 'int_exposures_assessed',
    'pools': 'int_pools_assessed',
    'bank_financials': 'stg_bank_financials',
    'default_rates': 'stg_default_rates',
    'country_losses': 'int_country_losses_assessed',
    'country_loan_stocks': 'stg_country_loan_stocks',
} %}
{% set assessed_on_reading = [
    'borrowers', 'funding_curves', 'scenarios', 'samples',
    'factor_correlations', 'factor_loadings', 'lgd_assumptions',
    'rating_scale', 'rating_transitions', 'master_scale',
    'country_mixes',
    'sme_applications', 'sme_features',
] %}
{% set with_amounts = ['loans', 'exposures', 'pools', 'sme_applications'] %}

{% for name in assessed_in_sql | list + assessed_on_reading %}
    {% if not loop.first %}union all{% endif %}
    select
        '{{ name }}' as table_name,
        file,
        line,
        {{ 'amount' if name in with_amounts else 'null::double' }} as amount,
        {{ 'problem' if name in assessed_in_sql else intake_problem(name) }} as problem
    from {{ ref(assessed_in_sql[name]) if name in assessed_in_sql else input_table(name) }}
{% endfor %}
