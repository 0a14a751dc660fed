simulation:
  firms: 300
  bond_issuers: 30
  other_stocks: 10
