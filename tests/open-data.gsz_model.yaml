macro:
  business_output: &fred_qd
    source: file
    path: ../../shared/data/raw/fred_qd.csv
    column: OUTNFB
    data: original
    credit: FRED-QD (McCracken and Ng)
  business_hours: {<<: *fred_qd, column: HOANBS}
  equipment_software: {<<: *fred_qd, column: Y033RC1Q027SBEAx}
