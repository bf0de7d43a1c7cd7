[%= schemaLine('neuron') %]
# Every key has a default. A variable such as SERVER_PORT or DATABASE_URL wins over this file,
# so keep secrets in the environment or in .env.
system:
  timezone: UTC
  typed_filters: true

server:
  port: 3000

views:
  keep_line_breaks: true

database:
  url: sqlite:storage/app.db
