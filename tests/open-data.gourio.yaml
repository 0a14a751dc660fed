# Hall and Hall's panel, whose ratios are to assets. Pass after open-data.data.yaml, which defines it.
inputs:
  hall_hall:
    columns: {sales: sales, net_capital: netcap}
gourio:
  input: hall_hall
  samples: {balanced: [1973, 1987], unbalanced: [1965, 1991]}
