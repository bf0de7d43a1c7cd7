request:
  properties:
    user:
      type: object
      required: true
      properties:
        email: { type: email, required: true, trim: true, lowercase: true }
        password: { type: string, required: true, sensitive: true }
