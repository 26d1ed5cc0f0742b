-- Which sectors take more of each bank's latest capital than of its exposure?
select
    capital.bank_id,
    sectors.sector_name,
    capital.exposure_share,
    capital.capital_share
from rpt_sector_capital as capital
inner join dim_bank as banks on capital.bank_id = banks.bank_id and capital.month = banks.last_month
inner join dim_sector as sectors on capital.sector = sectors.sector
where capital.capital_share > capital.exposure_share
order by banks.sort_order, sectors.sort_order
