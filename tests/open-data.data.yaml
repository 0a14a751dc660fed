# Real research panels, stocks, factors and macro series kept beside the checkout.
inputs:
  hall_hall:
    kind: annual
    source: file
    path: ../../shared/data/firms/hall_hall_1993.csv.gz
    columns: {firm: cusip, investment_rate: inva, profit_rate: cfa}
    credit: Hall and Hall (1993), with ratios to assets
  blundell_bond:
    kind: annual
    source: file
    path: ../../shared/data/firms/blundell_bond_2000.csv.gz
    join:
      path: ../../shared/data/firms/hall_hall_1993.csv.gz
      keys: {id: cusip, year: year}
    columns:
      firm: id
      real_output: exp(y)
      employees: exp(n)
      real_capital: exp(k)
      real_investment: inva * exp(k)  # approximate: inva is a ratio to assets
    credit: Blundell and Bond (2000) joined to Hall and Hall (1993)
  nyse:
    kind: stocks
    source: file
    path: ../../shared/data/stocks/nyse_1962_1984_returns.csv.gz
    wide: returns
    credit: 36 NYSE stocks, 1962-84
  french_factors:
    kind: factors
    source: file
    path: ../../shared/data/raw/F-F_Research_Data_Factors_daily_CSV.zip
    momentum_path: ../../shared/data/raw/F-F_Momentum_Factor_daily_CSV.zip

macro:
  cpi: &fred_md
    source: file
    path: ../../shared/data/raw/fred_md.csv
    column: CPIAUCSL
    data: original
    credit: FRED-MD (McCracken and Ng)
  bill_rate: {<<: *fred_md, column: TB3MS}
  ten_year_rate: {<<: *fred_md, column: GS10}
  investment_deflator:
    source: file
    path: ../../shared/data/macro/nipa_annual.csv
    column: fixed_inv_deflator
    data: original
    credit: BEA national accounts
  wage_index:
    source: file
    path: ../../shared/data/macro/ssa_awi.csv
    data: original
    credit: Social Security Administration
