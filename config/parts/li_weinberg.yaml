macro:
  # Real sales of small and large manufacturers, in levels, as from the Quarterly Financial Report.
  # Li and Weinberg's figures 5 and 6 use them if given, and the quarterly firm panel if not.
  small_firm_sales: {source: none}
  large_firm_sales: {source: none}

# A period is a quarter.
li_weinberg:
  parameters:  # table 1
    mean_ability: 0.0
    ability_variance: 0.04
    signal_variance: 0.01
    noise_variance: 0.01
    death_rate: 0.01
    exit_value: 150.0
    alpha: 0.33
    beta: 0.989
    delta: 0.02
    paid_on_death: false  # whether exogenous exit pays the exit value too
    entrants_may_exit: false  # on seeing their signal, before they produce
    old_firms: live_on  # past 140 quarters; or pooled (counted as 140), or dropped
  targets:
    exit_rate: 0.019  # a second calibration sets the exit value to meet this
    young_share: 0.30  # these three are only shown beside the model's
    middle_aged_share: 0.33
    mean_age: 12.0  # years
    small_output_share: 0.38  # sets the size below which a firm is small
  shock: {low: -0.007, high: 0.007, stay_low: 0.975, stay_high: 0.975}
  grid:
    points: 2001  # beliefs
    width: 5.5  # standard deviations of ability on each side
    frozen_age: null  # when learning stops; null means once little is left to learn
  simulated_entrants: 100000  # for the convergence table
  responses:  # figures 7-10; other exhibits show the other designs and groupings
    # lasting: the state switches for good; appendix: for one quarter in every `spell`;
    # alternating: every `spell` quarters.
    design: lasting
    spell: 20
    # fixed: classes are set before the switch; no_exit: and no firm exits by choice after it;
    # resorted: firms are classed anew each quarter.
    grouping: fixed
    horizon: 12
  panel:  # figures 5 and 6, when built from the quarterly firms
    input: quarterly  # an entry of `inputs`
    sic: [2000, 3999]  # first and last code; null keeps every industry
    small_sales_share: 0.3333
    deflate: true  # by the macro series gdp_deflator
  sales:  # figures 5 and 6, in quarters
    smoothing: 9
    before_peak: 4
    after_peak: 12
