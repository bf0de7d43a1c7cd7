# yaml-language-server: $schema=../../schemas/request.json
request:
  sources: [query]
  properties:
    page: { type: integer, default: 1, range: { min: 1 } }
    tag: { type: string, trim: true, lowercase: true, description: Only posts with this tag. }
