title: Diversification across countries
introduction: >
  Stressed capital is a portfolio’s worst annual loss rate less its mean. Where countries have their
  worst years at different times, one pooled portfolio needs less than they do apart. Intervals come
  from resampling the years, and cover 95% unless the setting interval_level says otherwise.
exhibits:
  - id: stressed-capital
    title: Stressed capital, country by country and pooled
    caption: The gap from the pooled bar to the dashed line is what pooling saves.
    paper: Jokivuolle and Virén (2019), Figure 1
    query: |
      with portfolios as (
          select
              country as portfolio, weight, worst_year, mean_loss_rate, max_loss_rate,
              stressed_capital_rate
          from fct_stressed_capital semi join shown_countries using (country)
          union all
          select
              'pooled', 1, worst_year, pooled_mean_loss_rate, pooled_max_loss_rate,
              pooled_capital_rate
          from rpt_diversification_benefit
      )
      select
          *, (select standalone_capital_rate from rpt_diversification_benefit)
              as standalone_capital_rate,
          portfolio = 'pooled' as is_pooled
      from portfolios
    order: stressed_capital_rate
    columns:
      standalone_capital_rate: {label: Weighted mean of the countries}
      max_loss_rate: {label: Worst loss rate}
    charts:
      - along: portfolio
        title: Stressed capital, % of loans
        marks:
          - {kind: bar, value: stressed_capital_rate, accent: is_pooled}
          - {kind: rule, value: standalone_capital_rate}

  - id: pooling
    title: What pooling saves
    caption: A ratio below 1 is a saving. The model’s standard error is that of the simulation only.
    query: |
      select
          'Worst year, ' || first_year || ' to ' || last_year as method, standalone_capital_rate,
          pooled_capital_rate, null::double as pooled_capital_rate_error, pooled_to_standalone,
          pooled_to_standalone_lower, pooled_to_standalone_upper, null::varchar as reason
      from rpt_diversification_benefit
      union all by name
      select 'Multi-factor model' as method, * exclude (confidence, trials)
      from rpt_multi_factor_benefit
    order: method desc
    columns:
      pooled_capital_rate_error: {label: Its standard error, unit: percent}
      pooled_to_standalone_lower: {label: Interval from}
      pooled_to_standalone_upper: {label: Interval to}

  - id: loss-rates
    title: Annual loss rates
    caption: Each grey line is a country. See whether their peaks fall in the same years.
    query: |
      select portfolio, year(period) as year, loss_rate, portfolio = 'pooled' as is_pooled
      from fct_country_loss_rates semi join shown_portfolios using (portfolio)
      where frequency = 'annual'
    order: is_pooled, portfolio, year
    keep: year desc
    most_rows: 2500
    columns: {year: {unit: year}}
    charts:
      - along: year
        series: portfolio
        title: Losses, % of loans a year
        marks: [{kind: line, value: loss_rate, accent: is_pooled}]

  - id: asset-correlations
    title: Calibrated asset correlations
    caption: See whether the pooled portfolio lies below the countries. Whiskers are intervals.
    paper: Jokivuolle and Virén (2019), Figure 2
    query: |
      select
          estimator_label(method, quantiles) || ', ' || frequency as choice, portfolio, annual_pd,
          asset_correlation, asset_correlation_lower, asset_correlation_upper,
          (
              select min(basel_correlation) from rpt_country_irb_capital as irb
              where irb.portfolio = fits.portfolio
          ) as basel_correlation,
          observations, has_few_points, note, portfolio = 'pooled' as is_pooled,
          count(*) over (partition by frequency, method, quantiles) as _fits,
          estimator_order(frequency, method, quantiles) as _order
      from fct_vasicek_calibrations as fits semi join shown_portfolios using (portfolio)
      where asset_correlation is not null
    choice: Estimator
    order: _fits desc, _order, asset_correlation
    columns:
      annual_pd: {unit: percent}
      basel_correlation: {label: Basel’s correlation at that PD, unit: percent}
    charts:
      - along: portfolio
        title: Asset correlation, %
        marks:
          - kind: points
            value: asset_correlation
            low: asset_correlation_lower
            high: asset_correlation_upper
            accent: is_pooled
          - {kind: points, value: basel_correlation}

  - id: pooled-correlation
    title: The pooled correlation against the median country’s
    caption: Trust a ratio below 1 only where the estimators agree and the interval stays below 1.
    query: |
      select
          frequency, estimator_label(method, quantiles) as estimator, pooled_correlation,
          median_country_correlation, pooled_to_median, pooled_to_median_lower,
          pooled_to_median_upper, estimator_order(frequency, method, quantiles) as _order
      from rpt_pooled_correlation
    order: _order
    columns:
      pooled_correlation: {unit: percent}
      median_country_correlation: {unit: percent}
      pooled_to_median: {label: Pooled over median}
      pooled_to_median_lower: {label: Interval from}
      pooled_to_median_upper: {label: Interval to}

  - id: country-irb-capital
    title: Capital at Basel’s correlation and at the calibrated one
    caption: Where the calibrated bar is shorter, the history is milder than Basel assumes.
    query: |
      select
          estimator_label(method, quantiles) as choice, portfolio, pd, calibrated_capital_rate,
          basel_capital_rate, calibrated_to_basel, size_rank as _rank,
          estimator_order('annual', method, quantiles) as _order
      from rpt_country_irb_capital inner join shown_portfolios using (portfolio)
    choice: Estimator
    order: _order, _rank
    columns: {calibrated_capital_rate: {label: Calibrated}, basel_capital_rate: {label: Basel}}
    charts:
      - along: portfolio
        title: IRB capital, % of loans
        marks: [{kind: bar, value: calibrated_capital_rate}, {kind: bar, value: basel_capital_rate}]

  - id: country-pairs
    title: The pairs of countries that would save the most
    caption: The mergers that would save the largest share of the two countries’ stressed capital.
    query: |
      select
          country_a, country_b, common_years, loss_rate_correlation, loss_rate_correlation_lower,
          loss_rate_correlation_upper, standalone_capital_rate, pooled_capital_rate, saving_share
      from rpt_country_pairs
      where saving_share is not null
    order: saving_share desc
    most_rows: 15
    is_ranking: true
    columns:
      country_a: {label: Country}
      country_b: {label: With}
      loss_rate_correlation_lower: {label: Interval from}
      loss_rate_correlation_upper: {label: Interval to}
      saving_share: {label: Saving}

  - id: country-mixes
    title: The mixes of countries
    caption: What each mix of the input would save, by its worst year and by the model.
    query: |
      select
          mix, composition, standalone_capital_rate, pooled_capital_rate, pooled_to_standalone,
          multi_factor_pooled_to_standalone, reason
      from rpt_country_mixes
    order: mix
    columns:
      composition: {unit: prose}
      multi_factor_pooled_to_standalone: {label: The same by the model}

  - id: country-coverage
    title: The history of each country
    caption: Short or broken histories weaken every figure above.
    query: |
      select
          country, is_included, weight, frequency, first_period, last_period, years,
          missing_months, zero_periods, negative_periods, reason
      from rpt_country_coverage
    order: is_included, country
    folded: true
