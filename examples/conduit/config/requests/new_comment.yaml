request:
  properties:
    comment:
      type: object
      required: true
      properties:
        body: { type: string, required: true }
