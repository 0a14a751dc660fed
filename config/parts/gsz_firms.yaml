# Gilchrist, Sim and Zakrajšek, section 2.1, equation (6) and appendix A.
gsz_firms:
  inputs:  # names of entries under `inputs`
    annual: annual
    quarterly: quarterly
    stocks: stocks
    bonds: bonds
    factors: factors
    yield_curve: yield_curve
  stand_in: {stocks: null, factors: factors}  # a second stock panel, for an exhibit of its own
  last: 2012Q3  # of every sample; here and in `first`, null means no limit
  volatility:
    first: 1963Q3
    largest_return: 0.5  # daily, in absolute value
    fewest_days: 1250
  bonds:
    first: 1973Q1
    spread_range: [0.0005, 0.20]
    term_range: [1, 30]  # years to maturity
    smallest_issue: 1  # millions
  # The paper does not state its trims. These bounds are the extremes of its tables A2 and A3.
  spread_regression:
    bounds: {profitability: [-0.02, 0.10], lagged_leverage: [0, 12]}
  investment:
    bounds:
      investment_rate: [0.01, 1]
      sales_rate: [0, 15]
      profit_rate: [-0.5, 2.5]
      lagged_q: [0, 15]
    instrument_lags: [2, 4]  # years, first and last
    collapse: null  # null: only if the instruments would outnumber the firms
  profit_shocks:
    first: 1976Q1
    alpha: 0.3  # capital's share of value added
    draws: 500
