request:
  properties:
    user:
      type: object
      required: true
      properties:
        username: { type: string, nullable: false, trim: true, length: { min: 1, max: 100 } }
        email: { type: email, nullable: false, trim: true, lowercase: true }
        password: { type: string, nullable: false, sensitive: true, length: { min: 8 } }
        bio: { type: string }
        image: { type: string }
