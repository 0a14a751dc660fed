gsz_model:
  grid: {worth_step: 0.25, smoothing: 2.0e-4}
  simulation: {quarters: 200, burn_in: 50}
  tolerance: 2.0e-3
  responses: {starts: 2, spacing: 20, horizon: 20}
  transition_quarters: 40
  sensitivity:
    quarters: 30
    wait_and_see_nodes: [4]
    spread: [{chain: literal}, {z_width: 2.0}, {z_nodes: 6}]
    investment: [{dividend_floor: 0.0}]
