liu:
  olley_pakes: {draws: 20}
  composition: {draws: 5}
  grid: {dt: 0.05}
  simulated_firms: 2000
  transition:
    grid: {dt: 0.25}
    other_dt: [0.5]
