properties:
  path: {type: [string, "null"]}
  refresh: {type: [string, "null"]}
  contact: {type: [string, "null"]}
  timeout: {type: number, exclusiveMinimum: 0}
  attempts: {type: integer, minimum: 1, maximum: 10}
  backoff: {type: number, minimum: 0}
  addresses:
    type: object
    additionalProperties: {type: string, pattern: "^https?://"}
  sha256:
    type: object
    additionalProperties: {type: [string, "null"], pattern: "^[0-9a-f]{64}$"}
