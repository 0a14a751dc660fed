gsz_firms:
  profit_shocks: {draws: 50}
