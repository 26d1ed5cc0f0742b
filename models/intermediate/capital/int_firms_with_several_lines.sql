with lines as not materialized (
    select * from {{ ref('int_portfolio_lines') }}
    where not is_pool
),

-- Most firms have one line, and counting is far cheaper than summing exactly.
several as (
    select
        portfolio_id,
        borrower_id
    from lines
    group by all
    having count(*) > 1
)

select
    lines.portfolio_id,
    lines.borrower_id,
    {{ exact_sum('amount') }} as firm_owes
from lines
semi join several
    on lines.portfolio_id = several.portfolio_id and lines.borrower_id = several.borrower_id
group by all
