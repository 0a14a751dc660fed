gsz_firms:
  stand_in: {stocks: nyse, factors: french_factors}
