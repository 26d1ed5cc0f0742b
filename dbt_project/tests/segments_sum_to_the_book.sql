-- Every dimension of the report on returns holds each priced loan once.
with book as (
    select
        count(*) as loans,
        sum(amount * excess_return) as excess_amount,
        sum(amount) as amount
    from {{ ref('fct_loan_returns') }}
)

select report.dimension
from {{ ref('rpt_excess_returns') }} as report
cross join book
where report.bank_id != 'all' and report.sample = 'all' and report.weighting = 'exposure'
group by report.dimension, book.loans, book.excess_amount, book.amount
having
    sum(report.loans) != book.loans
    or abs(sum(report.amount * report.excess_return) - book.excess_amount) > 1e-9 * book.amount
