select
    lines.portfolio_id,
    lines.borrower_id,
    {{ exact_sum('lines.amount') }} as firm_owes
from {{ ref('int_portfolio_lines') }} as lines
semi join {{ ref('int_loan_lines') }} as loans
    on lines.portfolio_id = loans.portfolio_id and lines.borrower_id = loans.borrower_id
where not lines.is_pool
group by all
