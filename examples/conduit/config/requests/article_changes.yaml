request:
  properties:
    article:
      type: object
      required: true
      properties:
        title: { type: string, nullable: false, trim: true, length: { min: 1, max: 255 } }
        description: { type: string, nullable: false, trim: true, length: { min: 1 } }
        body: { type: string, nullable: false, length: { min: 1 } }
        tagList:
          type: array
          nullable: false
          length: { max: 100 }
          items: { type: string, required: true, trim: true, length: { max: 100 } }
