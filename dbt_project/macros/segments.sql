{# The upper ends of the maturity buckets, which are also the horizons. #}
{% macro standard_terms() -%}
    [1, 2, 3, 6, 12, 24, 36, 60, 84, 120, 180, 240, 360]
{%- endmacro %}


{% macro term_label(months) -%}
    case
        when {{ months }} = 1 then '1 month'
        when {{ months }} < 12 then {{ months }} || ' months'
        when {{ months }} = 12 then '1 year'
        else {{ months }} // 12 || ' years'
    end
{%- endmacro %}


{% macro size_order(size) -%}
    list_position(['micro', 'small', 'medium', 'large', 'holding'], {{ size }})
{%- endmacro %}


{# A user's value as a segment's name. One that reads like a name of ours is put in quotes. #}
{% macro segment_name(value) -%}
    case
        when {{ value }} is null then '(blank)'
        when trim({{ value }}, '"') in ('all', '(blank)', '(other)') then '"' || {{ value }} || '"'
        else {{ value }}
    end
{%- endmacro %}


{# The columns of `int_analysis_loans` that a sample can name, by how they are compared. #}
{% macro sample_columns(kind) -%}
    {{ {
        'identifier': 'bank_id loan_id borrower_id',
        'text': 'currency rate_type amortisation day_count sector country pd_source',
        'class': 'rating size maturity_bucket',
        'flag': 'is_group_affiliated is_new_relationship',
        'date': 'origination_date origination_month maturity_date curve_date ratios_quarter
            capital_month',
        'number': 'amount term_months interest_rate spread reference_tenor_months reference_floor
            payment_frequency_months grace_months upfront_fee total_assets founded_year pd lgd
            loading fee_ratio cost_ratio cost_of_equity coupon_rate funding_rate
            average_maturity_years net_interest_income_rate expected_loss_rate fee_income_rate
            operating_cost_rate capital_rate capital_error_rate capital_cost_rate excess_return
            equity_return break_even_rate break_even_spread shortfall_amount',
    }[kind] }}
{%- endmacro %}
