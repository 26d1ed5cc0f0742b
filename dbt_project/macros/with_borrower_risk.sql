{#
    Loans or exposures with their borrower's attributes as of a date, and the reason where a row
    cannot be used. An attribute on the row itself wins over the `borrowers` table, and a firm with
    a PD in neither takes the SME scorecard's.
#}
{% macro with_borrower_risk(relation, as_of) -%}
with borrowers as (
    select
        *,
        count(*) over (partition by borrower_id) > 1 as has_history
    from {{ ref('stg_borrowers') }}
),

-- An as-of join sorts its rows, so only the borrowers with several dates go through one.
attributed as (
    {%- for has_history in [false, true] %}
    {% if has_history %}union all{% endif %}
    select
        credit.* replace (
            coalesce(credit.pd, borrowers.pd, scorecard.pd) as pd,
            {%- for attribute in [
                'sector_code', 'size', 'loading', 'total_assets', 'founded_year',
                'is_group_affiliated', 'is_defaulted', 'country'
            ] %}
            coalesce(credit.{{ attribute }}, borrowers.{{ attribute }}) as {{ attribute }},
            {%- endfor %}
        ),
        case
            when credit.pd is not null then 'row'
            when borrowers.pd is not null then 'borrowers'
            when scorecard.pd is not null then 'scorecard'
        end as pd_source,
        borrowers.rejection as borrower_rejection
    from {{ relation }} as credit
    {{ 'semi' if has_history else 'anti' }} join (from borrowers where has_history) as dated
        on credit.borrower_id = dated.borrower_id
    {{ 'asof' if has_history }} left join (
        from borrowers where has_history = {{ has_history }}
    ) as borrowers
        on credit.borrower_id = borrowers.borrower_id and {{ as_of }} >= borrowers.as_of_date
    left join {{ ref('int_scorecard_pds') }} as scorecard
        on credit.borrower_id = scorecard.borrower_id
    {%- endfor %}
),

assumed as (
    select
        attributed.* replace (
            coalesce(attributed.loading, loadings.loading) as loading,
            coalesce(attributed.lgd, lgds.lgd) as lgd
        ),
        sectors.sector,
        attributed.lgd is null as is_lgd_assumed,
        attributed.loading is null as is_loading_assumed
    from attributed
    left join {{ ref('int_sector_codes') }} as sectors
        on coalesce(attributed.sector_code, '') = sectors.sector_code
    left join {{ ref('int_factor_loadings') }} as loadings
        on sectors.sector = loadings.factor
    left join {{ ref('int_lgd_assumptions') }} as lgds
        on sectors.sector = lgds.sector and coalesce(attributed.size, 'unknown') = lgds.size
)

select
    * exclude (borrower_rejection) replace (
        case
            when problem is not null then problem
            when is_defaulted
                then {{ problem('is_defaulted', 'true', "'the borrower is in default'", 'excluded') }}
            when pd = 1
                then {{ problem('pd', 'pd', "'a PD of 1 marks a borrower in default'", 'excluded') }}
            when borrower_rejection is not null
                then {{ problem('borrower_id', 'borrower_id',
                    "'its row in borrowers was rejected: ' || borrower_rejection") }}
            when pd is null
                then {{ problem('pd', 'null',
                    "'no PD on the row, nor in a borrowers row dated on or before it'") }}
            when loading is null
                then {{ problem('sector', 'coalesce(sector_code, sector)',
                    "'no loading for this sector: use a NACE code or a standard sector, or add it"
                    ~ " to factor_loadings and factor_correlations'") }}
            when lgd is null
                then {{ problem('lgd', 'null',
                    "'no LGD on the row, nor in lgd_assumptions for sector ' || sector"
                    ~ " || ' and size ' || coalesce(size, 'unknown')") }}
        end as problem
    )
from assumed
{%- endmacro %}
