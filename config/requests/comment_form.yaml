# yaml-language-server: $schema=../../schemas/request.json
request:
  sources: [post]
  properties:
    body:
      type: string
      required: true
      trim: true
      length: { max: 5000 }
      label: Comment
      description: Markdown works here.
