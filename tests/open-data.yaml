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
  uncertainty:
    source: file
    path: ../../shared/data/uncertainty/crsp_return_dispersion_monthly.csv
    column: p9010d
    scale: 100
    credit: 90-10 range of daily CRSP returns (Salgado, Guvenen and Bloom)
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

svar:
  first: 1964Q1
  last: 2012Q3
