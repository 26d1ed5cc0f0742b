{{ config(materialized='view') }}

-- Each loan once for every sample that it belongs to.
select
    'all' as sample,
    *
from {{ ref('fct_loan_returns') }}
