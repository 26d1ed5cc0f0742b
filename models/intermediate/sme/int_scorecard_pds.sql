{{ config(materialized='view') }}

-- The PD that a firm takes when neither its loan nor `borrowers` gives one.
select
    borrower_id,
    pd
from {{ ref('int_sme_rated') }}
where is_borrower_rating
