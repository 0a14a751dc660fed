properties:
  figures: {enum: [first, latest]}
  doubles: {enum: [keep, drop]}
  tags:
    type: object
    propertyNames: {pattern: "^[a-z][a-z0-9_]*$"}
    additionalProperties: {type: array, items: {type: string}}
