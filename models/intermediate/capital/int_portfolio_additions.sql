-- The loans that each month's portfolio holds beyond its snapshot.
with candidates as (
    select
        months.* replace (
            -- An id made from the row's content cannot be looked for in the snapshot.
            months.has_loan_ids
            and not regexp_full_match(loans.loan_id, 'L[0-9a-f]{16}(-\d+)?') as has_loan_ids
        ),
        loans.loan_id,
        loans.borrower_id,
        loans.amount,
        loans.pd,
        loans.lgd,
        loans.loading,
        loans.sector,
        loans.size,
        coalesce(loans.origination_month > months.exposure_month, true) as is_after_snapshot
    from {{ ref('int_portfolio_months') }} as months
    inner join {{ ref('int_loans') }} as loans
        on months.bank_id = loans.bank_id and months.month >= loans.origination_month
    where is_after_snapshot or loans.origination_month = months.month
),

snapshots as (
    select * from {{ ref('int_exposures_assessed') }}
    where problem is null
)

select * exclude (exposure_month, pool_month, has_loan_ids, is_after_snapshot)
from candidates
where
    is_after_snapshot
    or not exists (
        select 1 from snapshots
        where
            snapshots.bank_id = candidates.bank_id
            and snapshots.month = candidates.exposure_month
            and snapshots.borrower_id = candidates.borrower_id
            and (not candidates.has_loan_ids or snapshots.loan_id = candidates.loan_id)
    )
