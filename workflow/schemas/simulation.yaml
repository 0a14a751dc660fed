properties:
  first_year: &year {type: integer, minimum: 1961, maximum: 2008}
  last_year: *year
  firms: {type: integer, minimum: 40}
  bond_issuers: {type: integer, minimum: 1}
  other_stocks: {type: integer, minimum: 0}
  crsp_format: {enum: [legacy, ciz]}
  capital_elasticity: &share {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}
  labor_elasticity: *share
  productivity_persistence: &persistence {type: number, minimum: 0, exclusiveMaximum: 1}
  productivity_volatility_first: &volatility {type: number, exclusiveMinimum: 0, maximum: 0.5}
  productivity_volatility_last: *volatility
  output_noise: &noise {type: number, minimum: 0, maximum: 0.5}
  investment_noise: {type: number, minimum: 0, maximum: 1}
  productivity_trend: {type: number, minimum: -0.05, maximum: 0.05}
  capital_noise: *noise
  wrong_unit_share: {type: number, minimum: 0, maximum: 0.05}
  volatility_persistence: *persistence
  common_volatility: *noise
  spread_on_volatility: &elasticity {type: number, minimum: -1, maximum: 1}
  spread_on_return: *elasticity
  spread_on_profit: {type: number, minimum: -10, maximum: 10}
  spread_on_leverage: *elasticity
  investment_on_volatility: *elasticity
  investment_on_spread: *elasticity
  investment_on_profit: *elasticity
  investment_persistence: *persistence
  returns_to_scale: {type: number, minimum: 0.5, maximum: 0.95}
  sales_persistence: *persistence
  sales_volatility: *volatility
  small_firm_cyclicality: {type: number}
  large_firm_cyclicality: {type: number}
