# `dbt build --selector pricing` builds one subject and all that it needs in work/warehouse.duckdb.
# Only a whole build is published.
selectors:
  - name: pricing
    description: Loan returns and the reports on them, with the capital that they need.
    definition:
      union:
        - +path:models/marts/pricing
        - +path:models/marts/dimensions
  - name: capital
    description: Portfolios' economic and IRB capital.
    definition: +path:models/marts/capital
  - name: countries
    description: Cross-border diversification and the Vasicek calibrations.
    definition: +path:models/marts/countries
  - name: sme
    description: SME rating and pricing.
    definition: +path:models/marts/sme
