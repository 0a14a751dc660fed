# A period is a year.
gourio:
  estimator:
    fixed: {alpha: 0.57, beta: 0.93, delta: 0.2}
    reading:  # the table `readings` shows the estimates under each choice
      eta: elasticity  # ψ = η/δ; or inverse_cost, ψ = 1/η, as the text has it
      euler: equation_9  # or equation_8, which keeps the adjustment-cost terms
      rates: levels  # or logs
      permanent_shock: current  # or delayed by a year
      matched: covariances  # or average_growth, or correlations
    search:
      starts: 6  # at most 45; repeated fits, as in the Monte Carlo, use the best two
      eta_bounds: [0.001, 1000.0]
      rho_bounds: [0.4, 0.9]
  monte_carlo:  # table 1
    panels: 200
    firms: 503
    years: 27
    jobs: 2  # the table is the same for any number
    designs:
      A: {eta: 3.0, sigma_p: 0.10, sigma_m: 0.15, sigma_ac: 0.10}
      B: {eta: 3.0, sigma_t: 0.15, rho: 0.75, sigma_m: 0.15, sigma_ac: 0.10}
      C: {eta: 3.0, sigma_p: 0.05, sigma_t: 0.15, rho: 0.65, sigma_m: 0.10, sigma_ac: 0.10}
  estimates:  # tables 3 and 4
    moments: auto  # printed, or panel; auto takes the panel unless it is simulated
    weights: identity  # or efficient, which needs the panel
  printed_moments:  # the paper's table 2, column by column
    balanced: [0.12, 0.44, 0.32, 0.56, 0.39, 0.35, 0.84, 0.73, 0.66, 0.19]
    unbalanced: [0.19, 0.61, 0.25, 0.45, 0.23, 0.11, 0.72, 0.56, 0.48, 0.26]
  rounding_draws: 100
  simulated_firms: 20000  # for the simulated moments in the table `fit`
  input: annual  # an entry of `inputs`
  samples:
    balanced: [1980, 2006]
    unbalanced: [1965, 2006]
    capital: opening  # rates are over last year's closing stock; or closing, this year's
    outliers: firms  # drop a firm for one bad year; or years, only that year
    profit_rate_bounds: [-0.5, 4.0]
    max_investment_rate: 1.5
  over_time:  # section 7
    min_firms: 30  # for a year to count
    half_window: 5  # years on each side, for figures 6 and 7
    hp_smoothing: 100.0
  industry:  # figures 2 and 4; the paper gives only rho
    rho: 0.72
    sigma_t: 0.2
    psi: 1.0
  responses: {psi: 1.0, rho: 0.8, years: 30}  # figure 5, from footnote 14
  economy:  # table 5
    alpha: 0.2
    nu: 0.65
    rho: 0.5
    sigma_t: 0.15
    sigma_p: 0.07
    sigma_m: 0.15
    psi: 0.3333333333333333
    beta: 0.93
    entry_cost: 1.0
    delta: 0.2
    exit_rate: 0.05
    # The paper leaves the rest open; the table `wage_gains` shows the other choices.
    drift: 0.0  # of log z_p; aggregates are finite only below -0.0086
    cost_centre: depreciation  # the I/K that costs nothing; or zero
    entrants: uniform  # or stationary
    entrants_buy_capital: false
  grid:
    capital_step: 0.08  # in log k
    shock_step: 0.5  # in standard deviations of the innovation
    width: 6.0  # standard deviations
  appendix_grids:  # bounds to try on the paper's 100-point grids, for which it gives none
    max_capital: [2, 3, 5, 10, 20, 30, 50, 100]  # in steady states
    max_rate: [1, 3]  # of I/K
  misfit:  # the economist's panel; its length is set so that the fitted ρ is the paper's
    firms: 2000
    years: 100
