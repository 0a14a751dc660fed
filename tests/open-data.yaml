# Real, openly distributed data kept beside the checkout. The product never needs these files.
macro:
  business_investment: &fred_qd
    source: file
    path: ../../shared/data/raw/fred_qd.csv
    column: PNFIx
    data: original
    credit: FRED-QD (McCracken and Ng)
  durables: {<<: *fred_qd, column: PCDGx}
  nondurables_services: {<<: *fred_qd, column: [PCNDx, PCESVx]}
  gdp: {<<: *fred_qd, column: GDPC1}
  gdp_deflator: {<<: *fred_qd, column: GDPCTPI}
  policy_rate: {<<: *fred_qd, column: FEDFUNDS}
  credit_spread: {<<: *fred_qd, column: BAA10YM}
  business_output: {<<: *fred_qd, column: OUTNFB}
  business_hours: {<<: *fred_qd, column: HOANBS}
  equipment_software: {<<: *fred_qd, column: Y033RC1Q027SBEAx}
  uncertainty:
    source: file
    path: ../../shared/data/uncertainty/crsp_return_dispersion_monthly.csv
    column: p9010d
    scale: 100
    credit: 90-10 range of daily CRSP returns (Salgado, Guvenen and Bloom)
  jln_macro: &jln
    source: file
    path: ../../shared/data/uncertainty/jln_monthly.csv
    column: macro_h1
    credit: uncertainty a month ahead (Jurado, Ludvigson and Ng)
  jln_financial: {<<: *jln, column: financial_h1}
  bbb_spread:
    source: file
    path: ../../shared/data/macro/frbus_quarterly.csv
    column: rbbb
    minus: rg10
    credit: BBB less ten-year Treasury yield, from FRB/US (Federal Reserve Board)
  equipment_investment: &fixed_assets
    source: file
    path: ../../shared/data/macro/bea_equipment_annual.csv
    column: investment
    data: original
    credit: BEA fixed assets
  equipment_stock: {<<: *fixed_assets, column: net_stock_yearend}
  equipment_deflator: &nipa
    source: file
    path: ../../shared/data/macro/nipa_annual.csv
    column: equip_inv_deflator
    data: original
    credit: BEA national accounts
  gnp: {<<: *nipa, column: gnp_real}
  gnp_deflator: {<<: *nipa, column: gnp_deflator}
  tax_rate:
    source: file
    path: ../../shared/data/macro/corporate_tax_rate.csv
    credit: top corporate tax rate (IRS)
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

inputs:
  hall_hall:
    kind: annual
    source: file
    path: ../../shared/data/firms/hall_hall_1993.csv.gz
    columns: {firm: cusip, investment_rate: inva, profit_rate: cfa, sales: sales, net_capital: netcap}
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

svar:
  first: 1964Q1
  last: 2012Q3
  other_uncertainty: [jln_macro, jln_financial]
  other_spreads: [bbb_spread]
gsz_firms:
  stand_in: {stocks: nyse, factors: french_factors}
liu:
  firms: {input: blundell_bond}
gourio:
  input: hall_hall
  samples: {balanced: [1973, 1987], unbalanced: [1965, 1991]}
comparison:
  input: hall_hall  # its ratios are to assets, not to plant and equipment
