# The full image has git and a compiler, which some packages need to install.
FROM node:24-bookworm AS build
WORKDIR /app
COPY package*.json ./
[% if (isVendored) { %]
COPY vendor vendor
[% } %]
RUN npm ci
COPY . .
RUN npm run build && npm prune --omit=dev

FROM node:24-bookworm-slim
WORKDIR /app
COPY --from=build /app .
RUN mkdir -p cache storage && chown node:node cache storage
USER node
ENV SERVER_HOST=0.0.0.0
EXPOSE 3000
# The SQLite database and the generated session secret must outlive the container.
VOLUME /app/storage
HEALTHCHECK CMD ["node", "-e", "fetch('http://127.0.0.1:3000/up').then((r) => process.exit(r.ok ? 0 : 1))"]
CMD ["sh", "-c", "node_modules/.bin/neuron db:migrate && exec node dist/index.js"]
