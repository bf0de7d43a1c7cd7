[%= schemaLine('request', 2) %]
request:
  sources: [query]
  properties:
    page: { type: integer, default: 1, range: { min: 1 } }
