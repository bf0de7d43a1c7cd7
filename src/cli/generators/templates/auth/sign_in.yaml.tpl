[%= schemaLine('request', 2) %]
request:
  sources: [post]
  properties:
    email: { type: email, required: true, trim: true, lowercase: true }
    password: { type: string, required: true, sensitive: true, length: { max: 200 } }
