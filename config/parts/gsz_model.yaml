macro:
  # The data rows of Gilchrist, Sim and Zakrajšek's tables 4 and 6.
  business_output: {source: bundled, column: realgdp}  # real, nonfarm business; offline: GDP
  business_hours: {source: none}
  equipment_software: {source: bundled, column: realinv}  # real; offline: all private investment
  spread_dispersion: {source: none}  # the standard deviation of credit spreads across bonds

# Gilchrist, Sim and Zakrajšek, sections 3 to 5. One period is a quarter.
gsz_model:
  parameters:  # Table B-1
    alpha: 0.30
    chi: 0.85
    delta: 0.025
    operating_cost: 0.05  # F_o
    adjustment_cost: 0.01  # F_k
    resale_price: 0.5
    beta: 0.99
    eta: 0.95  # chance of survival
    xi: 0.10  # bankruptcy cost
    phi: 0.12  # dilution cost of equity
    dividend_floor: 0.064  # only a starting value, unless issuer_share is null
    net_worth_floor: 0.0
    rho_z: 0.80
    sigma: 0.15
    z_nodes: 4
    z_width: 3.0  # Tauchen's half-width, in unconditional standard deviations
    chain: levels  # Tauchen in levels or in logs, or the literal nodes of eq. B-2
    volatility_moves: nodes  # as in eq. B-5; or probabilities, which gives waiting a value
    rho_a: 0.98  # the paper's text has 0.95
    omega_a: 0.0075
    rho_sigma: 0.90
    omega_sigma: 0.04
    rho_p: 0.98  # the paper's text has 0.97
    omega_p: 0.015
  issuer_share: 0.15  # the dividend floor is calibrated to this share of firms issuing equity
  grid:
    capital_density: 1  # nodes per quarter of depreciation
    capital_range: [0.2, 2.8]  # multiples of a typical firm's capital
    worth_step: 0.0625  # of net worth and debt, as a share of gross profit at z = 1
    savings_range: 0.5  # how far debt can fall below the safe limit, in the same units
    smoothing: 1.0e-4  # the scale of logit choice, over a typical firm's capital
  simulation:
    quarters: 2100
    burn_in: 100
  tolerance: 2.0e-4  # on the change in the rules' forecasts, root mean square in logs
  impulses: {technology: 0.0075, uncertainty: 0.10, liquidity: -0.05}  # proportional changes
  responses:
    starts: 16  # starting states to average over
    spacing: 40  # quarters between them
    horizon: 40
  transition_quarters: 100  # the length of a perfect-foresight path
  policy_resale_price: 0.8  # figure 5
  sensitivity:
    quarters: 50  # the length of a path after an uncertainty shock
    wait_and_see_nodes: [4, 8]  # chains on which to split the response to uncertainty
    # Each case changes parameters or settings of the grid.
    spread:
      - {chain: logs}
      - {chain: literal}
      - {z_width: 2.0}
      - {z_width: 2.5}
      - {z_width: 2.75}
      - {z_width: 3.5}
      - {z_nodes: 6}
      - {z_nodes: 8}
      - {z_nodes: 12}
      - {xi: 0.05}
      - {xi: 0.2}
    investment:
      - {capital_density: 2}
      - {worth_step: 0.125}
      - {worth_step: 0.03125}
      - {capital_density: 2, worth_step: 0.03125}
      - {smoothing: 5.0e-5}
      - {smoothing: 3.0e-4}
      - {dividend_floor: 0.0}
      - {dividend_floor: 0.05}
      - {dividend_floor: 0.06}
      - {dividend_floor: 0.07}
