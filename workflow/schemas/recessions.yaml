type: [string, array, "null"]
pattern: "^(nber|none)$"
items:
  type: array
  minItems: 2
  maxItems: 2
  items: {type: string, pattern: "^[12][0-9]{3}(-(0[1-9]|1[0-2])(-[0-3][0-9])?|[Qq][1-4])$"}
