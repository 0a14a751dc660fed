properties:
  factors:
    type: array
    minItems: 1
    uniqueItems: true
    items: {type: number, exclusiveMinimum: 0, maximum: 10}
  simulation:
    properties:
      panels: {type: integer, minimum: 2}
      firms: {type: integer, minimum: 50}
      years: {type: integer, minimum: 12}
  input: {type: string}
  facts:
    properties:
      inaction: &positive {type: number, exclusiveMinimum: 0}
      spike: *positive
      winsorize: {type: number, minimum: 0, exclusiveMaximum: 0.5}
