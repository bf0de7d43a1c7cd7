.git
.env
node_modules
dist
cache
logs
storage
test
