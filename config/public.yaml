# Every public series that the studies use, from its publisher, up to the latest date.
# Files are fetched once and kept in downloads/; see `downloads` in config.yaml.
inputs:
  factors: {source: download}
  yield_curve: {source: download}

macro:
  business_investment: &fred_qd
    source: download
    id: fred_qd
    column: PNFIx
    data: original
    credit: FRED-QD (McCracken and Ng)
  durables: {<<: *fred_qd, column: PCDGx}
  nondurables_services: {<<: *fred_qd, column: [PCNDx, PCESVx]}
  gdp: {<<: *fred_qd, column: GDPC1}
  policy_rate: {<<: *fred_qd, column: FEDFUNDS}
  credit_spread: {<<: *fred_qd, column: BAA10YM}
  business_output: {<<: *fred_qd, column: OUTNFB}
  equipment_software: {<<: *fred_qd, column: Y033RC1Q027SBEAx}  # software is now listed apart
  business_hours: {<<: *fred_qd, column: HOANBS}
  uncertainty:
    <<: *fred_qd
    column: VIXCLSx
    data: stand-in
    credit: stock market volatility, VIXCLSx in FRED-QD (McCracken and Ng)

  gdp_deflator: &bea
    source: download
    id: GDPDEF
    data: original
    credit: BEA, through FRED
  gnp: {<<: *bea, id: GNPC96}
  gnp_deflator: {<<: *bea, id: GNPDEF}
  investment_deflator: {<<: *bea, id: A007RD3A086NBEA}
  equipment_investment: {<<: *bea, id: I3NTOTL1EQ000}
  equipment_stock: {<<: *bea, id: K1NTOTL1EQ000}
  equipment_deflator: {<<: *bea, id: Y033RD3A086NBEA}
  cpi: &bls {<<: *bea, id: CPIAUCSL, credit: "BLS, through FRED"}
  used_car_prices: {<<: *bls, id: CUSR0000SETA02}  # used cars and trucks
  new_car_prices: {<<: *bls, id: CUSR0000SETA01}  # new vehicles
  bill_rate: &rates {<<: *bea, id: TB3MS, credit: "Federal Reserve Board, through FRED"}
  ten_year_rate: {<<: *rates, id: GS10}
  wage_index: {<<: *bea, id: wage_index, credit: Social Security Administration}
