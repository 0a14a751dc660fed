li_weinberg:
  grid: {points: 501}
  simulated_entrants: 10000
  responses: {horizon: 6}
