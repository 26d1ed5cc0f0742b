with cells as (
    select
        -- A row can be rejected for the very reason that its bank is called `all`.
        case coalesce(bank_id, '') when '' then '(blank)' when 'all' then '"all"' else bank_id end
            as bank,
        size,
        rating,
        sector,
        coalesce(problem['status'], 'priced') as status,
        count(*) as loans,
        sum(if(amount > 0, amount, 0)::decimal(38, 15)) as amount
    from {{ ref('int_loans_assessed') }}
    group by all
),

segments as (
    {% for dimension, segment, position in [
        ('all', "'all'", '1'),
        ('size', "coalesce(cells.size, 'unknown')", size_order('cells.size')),
        ('rating', segment_name('cells.rating'), 'scale.rating_order'),
        ('sector', segment_name('cells.sector'), 'sectors.sort_order'),
    ] %}
        {% if not loop.first %}union all{% endif %}
        select
            cells.*,
            '{{ dimension }}' as dimension,
            {{ segment }} as segment,
            dense_rank() over (order by {{ position }}, segment)::integer as segment_order
        from cells
        left join {{ ref('stg_rating_scale') }} as scale on cells.rating = scale.rating
        left join {{ ref('dim_sector') }} as sectors on cells.sector = sectors.sector
    {% endfor %}
)

select
    coalesce(bank, 'all') as bank_id,
    dimension,
    segment,
    segment_order,
    sum(loans)::bigint as loans_read,
    {% for status in ['excluded', 'rejected', 'priced'] %}
        sum(if(status = '{{ status }}', loans, 0))::bigint as loans_{{ status }},
    {% endfor %}
    loans_priced / loans_read as loan_share,
    sum(amount)::double as amount_read,
    sum(if(status = 'priced', amount, 0))::double as amount_priced,
    amount_priced / nullif(amount_read, 0) as amount_share
from segments
group by dimension, segment, segment_order, rollup (bank)
order by bank nulls first, dimension, segment_order
