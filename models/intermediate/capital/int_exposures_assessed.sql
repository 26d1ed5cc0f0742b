-- Every row of `exposures`, with its borrower's risk at the month's end and, if unusable, why.
with exposures as (
    {{ with_borrower_risk(ref('stg_exposures'), 'last_day(credit.month)') }}
)

select
    bank_id,
    month,
    borrower_id,
    loan_id,
    amount,
    pd,
    lgd,
    loading,
    sector,
    size,
    sector_code is null as is_sector_assumed,
    is_lgd_assumed,
    is_loading_assumed,
    file,
    line,
    problem
from exposures
