properties:
  alpha: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}
  delta: &positive {type: number, exclusiveMinimum: 0}
  r: *positive
  sigma: *positive
  data:
    properties:
      first: &year {type: [integer, "null"], minimum: 1800}
      last: *year
      stock_price: {enum: [year_end, same_year]}
      projection: {type: boolean}
  start: {type: [number, "null"], exclusiveMinimum: 0}
  dynamic_ols:
    properties:
      leads: &count {type: integer, minimum: 0}
      lags: *count
      bandwidth: *count
  rule:
    properties:
      z_growth: {type: number}
      price_growth: {type: number}
      correlations:
        type: array
        minItems: 1
        items: {type: number, exclusiveMinimum: -1, exclusiveMaximum: 1}
  printed_moments:
    properties:
      mean: *positive
      sd: *positive
      autocorrelation: {type: number, exclusiveMinimum: -1, exclusiveMaximum: 1}
      actual_sd: *positive
      years: {type: integer, minimum: 10, maximum: 1000}
      samples: {type: integer, minimum: 5, maximum: 10000}
