# yaml-language-server: $schema=../../schemas/request.json
request:
  sources: [post]
  properties:
    email: { type: email, required: true, trim: true, lowercase: true }
    password: { type: string, required: true, sensitive: true, length: { max: 200 } }
