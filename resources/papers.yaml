# The report's sections, in order. `published` is the paper's answer in our words. In `found`,
# {id:format} stands for this build's value of a scorecard row; a sentence whose rows were not
# built is left out. The sentences must stay true whatever the numbers are.
liu:
  short: Liu
  authors: Liu (2018)
  title: Idiosyncratic Volatility, Firm Investment and Capital Accumulation
  published: >-
    With irreversible investment, a doubling of firms' volatility lowers investment by 40% and the
    capital stock by 45% in the long run. In the short run, lower interest rates undo a fifth of
    the fall.
  found:
    - >-
      Volatility lowers the investment threshold but leaves firms stuck with more capital: the
      long-run stock changes by {liu.capital_change:+.2f}%.
    - >-
      At a fixed interest rate investment changes by {liu.fixed_rate_investment:+.1f}% in the first
      year. Equilibrium undoes {liu.share_undone:.0f}% of that.
gourio:
  short: Gourio
  authors: Gourio
  title: Estimating Firm-Level Risk
  published: >-
    Firms face large permanent shocks. An economist who fits an AR(1) instead understates the wage
    gain from removing adjustment costs: 3.48%, against a true 3.98%.
  found:
    - Permanent shocks to profit have a standard deviation of {gourio.table_4.c.sigma_p:.2f} a year.
    - >-
      On converged grids, removing adjustment costs raises the wage by {gourio.wage_gain_true:.1f}%,
      where the misfitted AR(1) predicts {gourio.wage_gain_misfitted:.1f}%.
gsz:
  short: GSZ
  authors: Gilchrist, Sim and Zakrajšek (2014)
  title: Uncertainty, Financial Frictions, and Investment Dynamics
  published: >-
    Uncertainty lowers investment mainly by widening credit spreads. In the data a typical shock
    cuts investment by 1.5%, and by much less when spreads are held fixed on impact. In the model
    a shock of 2.5 standard deviations cuts it by roughly 6% and adds 90 basis points to spreads.
  found:
    - >-
      In the VAR, investment bottoms at {gsz.figure_2.investment_trough:+.1f}% after an uncertainty
      shock. With spreads held fixed on impact the trough is {gsz.figure_3.trough_ratio:.2f} times
      as deep.
    - >-
      In the model, an uncertainty shock moves investment by {gsz.figure_7.investment_impact:+.1f}%
      and spreads by {gsz.figure_7.spread_impact:+.0f} basis points.
    - A fall in the resale price of capital moves investment by {gsz.figure_8.investment_impact:+.1f}%.
bertola_caballero:
  short: Bertola-Caballero
  authors: Bertola and Caballero (1994)
  title: Irreversibility and Aggregate Investment
  published: >-
    Irreversibility and large firm-level shocks smooth aggregate investment to a standard deviation
    of 0.015, about that of the data, and explain 36% of its variance.
  found:
    - >-
      Desired investment with the paper's printed moments is smoothed to a standard deviation of
      {bertola_caballero.printed_moments.sd:.3f}, with an autocorrelation of
      {bertola_caballero.printed_moments.autocorrelation:.2f}.
    - >-
      On this build's data, desired investment with a standard deviation of {bertola_caballero.desired_sd:.3f} is smoothed
      to {bertola_caballero.fitted_sd:.3f}, and the fit explains {bertola_caballero.r_squared:.0%}
      of the variance.
li_weinberg:
  short: Li-Weinberg
  authors: Li and Weinberg (1999)
  title: Firm-Specific Learning and the Investment Behavior of Large and Small Firms
  published: Small firms are still learning their productivity, so their investment swings more over the cycle.
  found:
    - >-
      Learning accounts for {li_weinberg.learning_share_of_gap:.0f}% of the first year's gap between
      small and large firms' investment, and exit for the rest.
    - >-
      At the printed parameters {li_weinberg.exit_rate:.1f}% of firms exit each quarter; the target
      of 1.9% needs an exit value of {li_weinberg.exit_value:.0f}.
data:
  short: Data
  authors: Data
  title: What was read, and the rows that each filter drops
