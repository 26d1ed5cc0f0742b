{{ config(materialized='view') }}

-- A stock holds from its date until the next. A country's first also holds before its date.
select
    country,
    stock_date,
    loan_stock,
    if(stock_date = min(stock_date) over (partition by country), date '0001-01-01', stock_date)
        as holds_from
from {{ ref('stg_country_loan_stocks') }}
where problem is null
