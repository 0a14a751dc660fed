# Coarse grids and few draws: the whole graph in a few minutes, for checking an installation.
svar:
  draws: 200
bertola_caballero:
  printed_moments: {samples: 10}
