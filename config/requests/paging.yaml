# yaml-language-server: $schema=../../schemas/request.json
request:
  sources: [query]
  properties:
    page: { type: integer, default: 1, range: { min: 1 } }
