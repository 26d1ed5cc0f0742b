-- The months in which each bank gets capital, and the snapshots that each month starts from.
with exposure_months as (
    select
        bank_id,
        month,
        count(loan_id) > 0 as has_loan_ids
    from {{ ref('int_exposures_assessed') }}
    where problem is null
    group by all
),

pool_months as (
    select distinct
        bank_id,
        month
    from {{ ref('int_pools_assessed') }}
    where problem is null
),

loan_months as (
    select distinct
        bank_id,
        origination_month as month
    from {{ ref('int_loans') }}
),

-- A bank with loans but no snapshots has one portfolio: all its loans.
tape_only as (
    select
        bank_id,
        max(month) as month
    from loan_months
    where bank_id not in (select exposure_months.bank_id from exposure_months)
    group by bank_id
),

dated as (
    select
        bank_id,
        month
    from exposure_months
    union
    select
        bank_id,
        month
    from pool_months
    union
    select
        bank_id,
        month
    from loan_months
),

months as (
    select * from dated
    where bank_id not in (select tape_only.bank_id from tape_only)
    union all
    select * from tape_only
),

with_snapshots as (
    select
        months.bank_id,
        months.month,
        {% for snapshot in ['exposure', 'pool'] %}
            (
                select
                    coalesce(
                        max(taken.month) filter (where taken.month <= months.month),
                        min(taken.month)
                    )
                from {{ snapshot }}_months as taken
                where taken.bank_id = months.bank_id
            ) as {{ snapshot }}_month,
        {% endfor %}
    from months
)

select
    row_number() over (order by with_snapshots.bank_id, with_snapshots.month) as portfolio_id,
    with_snapshots.*,
    exposure_months.has_loan_ids
from with_snapshots
left join exposure_months
    on
        with_snapshots.bank_id = exposure_months.bank_id
        and with_snapshots.exposure_month = exposure_months.month
