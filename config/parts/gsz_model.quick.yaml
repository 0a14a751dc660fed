gsz_model:
  grid: {worth_step: 0.25, capital_range: [0.25, 2.6], smoothing: 2.0e-4}
  simulation: {quarters: 140, burn_in: 40}
  tolerance: 4.0e-3
  responses: {starts: 2, spacing: 20, horizon: 20}
  transition_quarters: 30
  sensitivity:
    quarters: 25
    wait_and_see_nodes: [4]
    spread: [{chain: literal}, {z_width: 2.0}]
    investment: [{dividend_floor: 0.0}]
