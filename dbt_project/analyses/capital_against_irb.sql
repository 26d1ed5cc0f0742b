-- How does each bank's latest economic capital compare with Basel's IRB formula?
select
    capital.bank_id,
    capital.month,
    capital.exposure,
    capital.economic_capital,
    capital.value_at_risk_error,
    capital.irb_capital,
    capital.economic_capital / capital.irb_capital as economic_to_irb
from fct_portfolio_capital as capital
inner join dim_bank as banks on capital.bank_id = banks.bank_id and capital.month = banks.last_month
order by banks.sort_order
