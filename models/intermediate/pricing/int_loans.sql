{{ config(materialized='view') }}

select * exclude (problem)
from {{ ref('int_loans_assessed') }}
where problem is null
