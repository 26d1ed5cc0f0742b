-- Each loan's segment in every dimension.
with loans as not materialized (
    select * from {{ ref('int_analysis_loans') }}
),

kept_values as (
    select * from {{ ref('int_kept_values') }}
),

kept_columns as (
    select distinct
        kept_column,
        dimension
    from kept_values
),

labels as not materialized (
    {% for dimension, segment, position in [
        ('all', "'all'", '1'),
        ('bank', 'bank_id', 'null'),
        ('month', "strftime(origination_month, '%Y-%m')", 'null'),
        ('maturity_bucket', 'maturity_bucket', 'maturity_bucket_order'),
        ('rating', segment_name('rating'), 'rating_order'),
        ('size', "coalesce(size, 'unknown')", 'size_order'),
    ] %}
        select
            loan_key,
            '{{ dimension }}' as dimension,
            {{ segment }} as segment,
            {{ position }} as position
        from loans
        union all
    {% endfor %}
    select
        loans.loan_key,
        'sector' as dimension,
        {{ segment_name('loans.sector') }} as segment,
        sectors.sort_order as position
    from loans
    inner join {{ ref('dim_sector') }} as sectors on loans.sector = sectors.sector
    union all
    -- A loan from a file that lacks the column is blank in it.
    select
        loans.loan_key,
        kept.dimension,
        coalesce(kept_values.segment, '(blank)') as segment,
        kept_values.position
    from loans
    cross join kept_columns as kept
    left join kept_values
        on
            kept.kept_column = kept_values.kept_column
            and loans.kept_columns[kept.kept_column] = kept_values.value
),

segments as (
    select
        dimension,
        segment,
        row_number() over (order by dimension, segment)::integer as segment_key,
        row_number() over (partition by dimension order by min(position), segment)::integer
            as segment_order
    from labels
    group by dimension, segment
)

select
    labels.loan_key::integer as loan_key,
    segments.*
from labels
inner join segments on labels.dimension = segments.dimension and labels.segment = segments.segment
