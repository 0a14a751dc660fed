gourio:
  estimator: {search: {starts: 2}}
  monte_carlo: {panels: 20, jobs: 1}
  rounding_draws: 5
  simulated_firms: 2000
  grid: {capital_step: 0.2, shock_step: 0.8}
  appendix_grids: {max_capital: [3, 10, 30], max_rate: [3]}
  misfit: {firms: 300}
