{{ config(materialized='view') }}

-- Everything in each bank's monthly portfolio: its snapshot, newer loans and household pools.
with months as (
    select * from {{ ref('int_portfolio_months') }}
)

select
    months.portfolio_id,
    months.bank_id,
    months.month,
    exposures.borrower_id,
    false as is_pool,
    exposures.sector,
    exposures.size,
    exposures.amount,
    exposures.pd,
    exposures.lgd,
    exposures.loading
from months
inner join {{ ref('int_exposures_assessed') }} as exposures
    on months.bank_id = exposures.bank_id and months.exposure_month = exposures.month
where exposures.problem is null

union all by name

select
    * exclude (loan_id),
    false as is_pool
from {{ ref('int_portfolio_additions') }}

union all by name

select
    months.portfolio_id,
    months.bank_id,
    months.month,
    pools.pool as borrower_id,
    true as is_pool,
    pools.factor as sector,
    pools.amount,
    pools.pd,
    pools.lgd,
    pools.loading
from months
inner join {{ ref('int_pools_assessed') }} as pools
    on months.bank_id = pools.bank_id and months.pool_month = pools.month
where pools.problem is null
