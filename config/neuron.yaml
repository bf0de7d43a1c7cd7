# yaml-language-server: $schema=../schemas/neuron.json
# Every key has a default. A variable such as SERVER_PORT or DATABASE_URL wins over this file,
# so keep secrets in the environment or in .env.
system:
  timezone: UTC
  plugins: [files, live]

server:
  port: 3000

database:
  url: sqlite:storage/app.db

# The application's own section, checked by app/initializers/blog.ts.
blog:
  title: Field Notes
  tagline: Short notes on building for the web, from the blog that comes with Neuron.
  covers_path: storage/covers # covers that lie here move into the file store at the next start

session:
  except: [/api]

security:
  content_security_policy: >-
    default-src 'self'; img-src 'self' https:; style-src 'self' 'unsafe-inline';
    base-uri 'self'; form-action 'self'; frame-ancestors 'self'; object-src 'none'

login_limit: { enabled: true, requests: 10, window: 300 }
write_limit: { enabled: true, requests: 30, window: 60, key: user }
api_limit: { enabled: true, requests: 600, window: 60 }

openapi:
  enabled: true
  prefix: /api
  title: Field Notes API
  description: >-
    Anyone may read. To write, get a token from POST /api/tokens and send it in the header
    "Authorization: Bearer TOKEN".
