request:
  properties:
    user:
      type: object
      required: true
      properties:
        username: { type: string, required: true, trim: true, length: { max: 100 } }
        email: { type: email, required: true, trim: true, lowercase: true }
        password: { type: string, required: true, sensitive: true, length: { min: 8 } }
