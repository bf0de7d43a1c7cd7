request:
  properties:
    tag: { type: string }
    author: { type: string, description: A username }
    favorited: { type: string, description: The username of a reader }
    limit: { type: integer, default: 20, range: { min: 1 } }
    offset: { type: integer, default: 0, range: { min: 0 } }
