properties:
  slow: {type: array, items: {type: string}, uniqueItems: true, minItems: 1}
  fast: &names {type: array, items: {type: string}, uniqueItems: true}
  in_levels: *names
  other_spreads: *names
  other_uncertainty: *names
  uncertainty: {type: string}
  spread: {type: string}
  first: &quarter {type: [string, "null"], pattern: "^\\d{4}(Q[1-4])?$"}
  last: *quarter
  lags: {type: integer, minimum: 1}
  horizon: {type: integer, minimum: 1, maximum: 400}
  draws: {type: integer, minimum: 20}
  coverage: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}
