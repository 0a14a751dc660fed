liu:
  firms:
    input: annual  # a name under `inputs`
    first: 1963  # the text's sample; the appendix has 1962 to 2009. null means no limit
    last: 2015
  olley_pakes:
    degrees: [2, 2, 1]  # of the polynomials in the first stage, the probit and the last stage
    survival: true
    draws: 100  # of firms, for the standard errors; 0 for none
  volatility:
    sample: all  # or listed: the firms linked to CRSP, with their own production function
    trim: 0.0  # the share of firms dropped at each end of a year's productivity
    fewest_firms: 20  # a yearly value with fewer behind it is left missing
  # One experiment: the volatility of the earliest and the latest entrants, and the redraws.
  composition: {sigmas: [0.1, 0.3], draws: 20}
  rate_timing: december  # or mean: the nominal rate of a year
  parameters:  # yearly
    sigma: 0.1  # before the rise
    theta: 0.3
    mean: 1.0  # of Z; the paper does not state it
    alpha: 0.33
    delta: 0.10
    rho: 0.05
    process: levels  # or logs: what reverts to the mean
    bounds: null  # [low, high] at which Z is reflected; null means only at zero
  new_sigma: 0.2
  # Years between decisions, and the step of Z in units of sigma sqrt(dt).
  grid: {dt: 0.02, spacing: 0.5}
  simulated_firms: 10000  # check the steady state
  transition:
    grid: {dt: 0.1, spacing: 1.0}
    years: 60
    psi: {low: 0.5, middle: 1.4, high: 5.0}  # the inverse elasticity of substitution
    other_psi: [0.1, 20.0]  # widen the search for the psi that gives `target_slope`
    target_slope: -0.16  # of the change in r on the change in sigma: the paper's table 3
    other_dt: [0.5, 0.25, 0.05]  # show how the first year depends on the time step
