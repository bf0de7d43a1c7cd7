request:
  properties:
    name: { type: string, required: true, length: { min: 3, max: 50 } }
    email: { type: email, required: true }
    age: { type: integer, required: true, range: { min: 18 } }
    tags: { type: array, required: true, items: { type: string } }
    address:
      type: object
      required: true
      properties:
        city: { type: string, required: true }
        zip: { type: string, required: true, pattern: '^\d{5}$' }
