gourio:
  monte_carlo: {panels: 20}
  rounding_draws: 10
  simulated_firms: 2000
  grid: {capital_step: 0.2, shock_step: 0.8}
  misfit: {firms: 300}
