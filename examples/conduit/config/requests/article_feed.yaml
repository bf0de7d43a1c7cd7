request:
  properties:
    limit: { type: integer, default: 20, range: { min: 1 } }
    offset: { type: integer, default: 0, range: { min: 0 } }
