-- How did the pricing of each rating move by quarter? A cut of one's own, on the star schema.
select
    months.quarter_name,
    ratings.rating,
    count(*) as loans,
    sum(loans.amount * loans.excess_return) / sum(loans.amount) as excess_return
from fct_loan_returns as loans
inner join dim_month as months on loans.origination_month = months.month
inner join dim_rating as ratings on loans.rating = ratings.rating
group by months.quarter_name, ratings.rating, ratings.sort_order
order by months.quarter_name, ratings.sort_order
