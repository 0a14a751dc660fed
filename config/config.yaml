# Every setting, at its default. Leave this file as it is: put the keys you change in a file of
# your own and pass it with --configfile. Relative paths are relative to the file that holds them.

# Presets applied under your own settings: quick, public, wrds.
preset: []
# Every random stream derives from this.
seed: 2018
# The steps that `all` builds and the report shows, such as [svar, liu]; empty means all of them.
steps: []

# Named macro series, at any frequency; a step averages them to its own. Add your own names freely.
#   source: bundled   a real series inside an installed package, named by `column`; a stand-in
#   source: file      `path`, and `column` (a list is summed; `minus` names one to subtract).
#                     FRED, FRED-QD and FRED-MD files work as published. Optional: `scale`;
#                     `data: original` if it is the paper's kind of series; `credit` for the
#                     exhibits; `date_column`, `date_order`, `sheet`, `header_row`, `encoding`,
#                     `decimal`
#   source: download  `id`: a FRED series, or a name under `downloads.addresses`; then as a file
#   source: simulated made up from the real CPI (investment_deflator and wage_index)
#   source: none      leave the series out, where a step can do without it
macro:
  # Real quantities and price indexes, in levels.
  business_investment: {source: bundled, column: realinv}  # offline: all private investment
  durables: {source: none}
  nondurables_services: {source: bundled, column: realcons}  # offline: all consumption
  gdp: {source: bundled, column: realgdp}
  gdp_deflator: {source: bundled, column: cpi}
  gnp: {source: bundled, column: realgdp}
  gnp_deflator: {source: none}
  cpi: {source: bundled, column: cpi}
  investment_deflator: {source: simulated}  # private fixed investment
  wage_index: {source: simulated}  # the average wage, in dollars a year
  # Percent.
  bill_rate: {source: bundled, column: tbilrate}  # three-month Treasury bills
  ten_year_rate: {source: bundled, column: aaa}  # Treasury notes; offline: Aaa corporate bonds
  policy_rate: {source: bundled, column: tbilrate}
  credit_spread: {source: bundled, column: baa_less_aaa}
  uncertainty: {source: bundled, column: industry_dispersion}
  # Equipment, in the money in which its deflator turns it real; without a deflator, already real.
  equipment_investment: {source: bundled, column: realinv}
  equipment_stock: {source: none}  # net, at the year's end; none: by perpetual inventory
  equipment_deflator: {source: none}
  # Fractions.
  tax_rate: {source: none}
  tax_credit: {source: none}  # present value of tax savings on a dollar of equipment

# Gilchrist, Sim and Zakrajšek, section 2.2. Variables are names of macro series.
svar:
  # Ordered before uncertainty and the spread. Investment comes first; a series without a source
  # is left out.
  slow: [business_investment, durables, nondurables_services, gdp, gdp_deflator]
  # `stocks` is the paper's own measure, equation (6). `auto` takes it when the daily returns and
  # factors are real, and the macro series `uncertainty` when they are simulated.
  uncertainty: auto
  spread: credit_spread
  fast: [policy_rate]  # ordered after them
  in_levels: [credit_spread, policy_rate]  # all others enter as 100 times their log
  first: 1963Q3  # the sample is cut to what the series cover; null means no limit
  last: 2012Q3
  lags: 4
  horizon: 12  # quarters
  draws: 1000
  coverage: 0.95

bertola_caballero:
  alpha: 0.10  # elasticity of revenue to equipment
  delta: 0.12
  r: 0.08
  sigma: 0.6  # sigma_I, the yearly standard deviation of a unit's own shocks to desired capital
  data:
    first: 1954  # the sample is cut to what the series cover; null means no limit
    last: 1986
    # The price that deflates the stock: the mean of the years on either side (year_end), or that
    # of the year just ended (same_year).
    stock_price: year_end
    projection: true  # footnote 8: project the user cost on the tax rate and the relative price
  start: null  # desired investment before the sample; null means its sample mean
  dynamic_ols: {leads: 1, lags: 1, bandwidth: 2}  # years; the paper does not state them
  rule:  # figures 1 and 4
    z_growth: 0.026  # of log Z
    price_growth: -0.01  # of log P; with z_growth it gives the paper's 4% growth of capital
    correlations: [0.0, 0.2, 0.4, 0.6]  # of Z with P
  # The paper's moments of desired investment, as targets for series drawn from an AR(1).
  printed_moments:
    mean: 0.16
    sd: 0.046
    autocorrelation: 0.25
    actual_sd: 0.017
    years: 33
    samples: 100
