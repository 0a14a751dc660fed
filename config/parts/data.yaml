# The firm-level and market inputs; docs/your-data.md has every key, with examples.
#   source: simulated   from the simulated economy below
#   source: download    from the publisher (factors and yield_curve)
#   source: file        `path` to a WRDS extract as downloaded, or to any table with `columns`
# Add your own names, each with a `kind` from this list; a study's settings pick inputs by name.
inputs:
  annual: {source: simulated}
  quarterly: {source: simulated}
  stocks: {source: simulated}
  bonds: {source: simulated}
  factors: {source: simulated}
  yield_curve: {source: simulated}

downloads:
  path: null  # the folder of kept copies; null means downloads/ in the build's folder
  refresh: null  # set a new label, such as today's date, to fetch everything again, once
  timeout: 60  # seconds of silence before an attempt fails
  attempts: 4
  backoff: 2  # seconds before the second attempt; it doubles each time
  addresses:
    fred: https://fred.stlouisfed.org/graph/fredgraph.csv?id={id}
    fred_qd: https://www.stlouisfed.org/-/media/project/frbstl/stlouisfed/research/fred-md/quarterly/current.csv
    factors: https://mba.tuck.dartmouth.edu/pages/faculty/ken.french/ftp/F-F_Research_Data_Factors_daily_CSV.zip
    momentum: https://mba.tuck.dartmouth.edu/pages/faculty/ken.french/ftp/F-F_Momentum_Factor_daily_CSV.zip
    yield_curve: https://www.federalreserve.gov/data/yield-curve-tables/feds200628.csv
    wage_index: https://www.ssa.gov/oact/cola/AWI.html

# The true parameters of the simulated economy; docs/simulation.md has its equations.
simulation:
  first_year: 1961  # fiscal years, within the bundled macro series' 1961 to 2008
  last_year: 2008
  firms: 1000  # in the first year; about as many are alive in each later one
  bond_issuers: 80  # of these; each has daily returns too
  other_stocks: 60  # further firms with daily returns
  crsp_format: legacy  # or ciz
  # Production, annual.
  capital_elasticity: 0.25
  labor_elasticity: 0.70
  productivity_persistence: 0.70
  productivity_volatility_first: 0.10  # standard deviation of shocks, rising to the next
  productivity_volatility_last: 0.22
  output_noise: 0.02
  investment_noise: 0.65  # shocks to log investment, in firms that report no employment
  # Log stock volatility, quarterly: ρ, and the standard deviation of the common part v.
  volatility_persistence: 0.45
  common_volatility: 0.10
  # The log spread, on log volatility, the annualised return, income over assets, log leverage.
  spread_on_volatility: 0.45
  spread_on_return: -0.10
  spread_on_profit: -1.8
  spread_on_leverage: 0.15
  # Issuers' log investment rate, on log volatility, log spread, log(0.5 + profit rate), its lag.
  investment_on_volatility: -0.10
  investment_on_spread: -0.20
  investment_on_profit: 0.60
  investment_persistence: 0.0  # at 0 the static and the dynamic regression are both true
  # Quarterly sales.
  returns_to_scale: 0.85  # industries differ from it by up to 0.04
  sales_persistence: 0.90
  sales_volatility: 0.06
  small_firm_cyclicality: 3.5  # elasticity to the GDP cycle
  large_firm_cyclicality: 1.5
