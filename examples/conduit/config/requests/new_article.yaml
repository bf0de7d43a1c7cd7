request:
  properties:
    article:
      type: object
      required: true
      properties:
        title: { type: string, required: true, trim: true, length: { max: 255 } }
        description: { type: string, required: true, trim: true }
        body: { type: string, required: true }
        tagList:
          type: array
          default: []
          length: { max: 100 }
          items: { type: string, required: true, trim: true, length: { max: 100 } }
