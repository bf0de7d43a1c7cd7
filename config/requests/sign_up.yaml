# yaml-language-server: $schema=../../schemas/request.json
request:
  sources: [post]
  properties:
    name:
      type: string
      required: true
      trim: true
      length: { max: 60 }
      description: Shown with your posts and comments.
    email: { type: email, required: true, trim: true, lowercase: true, length: { max: 255 } }
    password:
      type: string
      required: true
      sensitive: true
      length: { min: 12, max: 200 }
      description: At least 12 characters.
