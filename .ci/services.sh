# The programs that the tests need, and a PostgreSQL and a MariaDB of their own on free ports.
# TEST_POSTGRES_URL and TEST_MYSQL_URL, if set, are used in their place.

PATH="$PATH:/usr/sbin"
mariadb_pid=

postgres_bin() { find /usr/lib/postgresql -maxdepth 2 -name bin 2>/dev/null | sort -V | tail -n 1; }
as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }
# PostgreSQL refuses to run as root.
as_postgres() { if [ "$(id -u)" = 0 ]; then (cd / && runuser -u postgres -- "$@"); else "$@"; fi; }

free_port() {
  node -e 'const s = net.createServer().listen(0, "127.0.0.1", () => { process.stdout.write(`${s.address().port}`); s.close(); })'
}

# An S3 server that checks signatures. Debian has no build of it, and conda-forge has.
install_seaweedfs() {
  command -v weed >/dev/null && return
  command -v micromamba >/dev/null || { echo 'Put weed (SeaweedFS) or micromamba on PATH.' >&2; return 1; }
  micromamba create -y -q -p "$scratch/seaweedfs" -c conda-forge seaweedfs
  PATH="$PATH:$scratch/seaweedfs/bin"
}

install_programs() {
  install_seaweedfs
  local missing=()
  command -v redis-server >/dev/null || missing+=(redis-server)
  command -v mariadbd >/dev/null || missing+=(mariadb-server)
  command -v pgbouncer >/dev/null || missing+=(pgbouncer)
  command -v openssl >/dev/null || missing+=(openssl)
  command -v chromium >/dev/null || missing+=(chromium)
  [ -x "$(postgres_bin)/initdb" ] || missing+=(postgresql)
  [ ${#missing[@]} = 0 ] && return
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "${missing[@]}" >/dev/null
}

start_postgres() {
  local port data="$scratch/postgres"
  port=$(free_port)
  mkdir "$data"
  [ "$(id -u)" != 0 ] || chown postgres "$data"
  as_postgres "$(postgres_bin)/initdb" -D "$data" -U neuron -A trust -E UTF8 --no-sync >/dev/null
  as_postgres "$(postgres_bin)/pg_ctl" -D "$data" -l "$data/log" -w start \
    -o "-p $port -k $data -c listen_addresses=127.0.0.1 -c fsync=off" >/dev/null
  export TEST_POSTGRES_URL="postgres://neuron@127.0.0.1:$port/postgres"
}

start_mariadb() {
  local port data="$scratch/mariadb"
  port=$(free_port)
  local options=(--no-defaults --user="$(id -un)" --datadir="$data")
  mariadb-install-db "${options[@]}" --auth-root-authentication-method=normal >/dev/null
  mariadbd "${options[@]}" --socket="$data/socket" --pid-file="$data/pid" --bind-address=127.0.0.1 \
    --port="$port" --character-set-server=utf8mb4 --innodb-flush-log-at-trx-commit=0 2>"$scratch/mariadb.log" &
  mariadb_pid=$!
  for _ in $(seq 120); do
    if mariadb-admin --no-defaults --socket="$data/socket" -u root ping >/dev/null 2>&1; then
      export TEST_MYSQL_URL="mysql://root@127.0.0.1:$port/test"
      return
    fi
    sleep 0.5
  done
  cat "$scratch/mariadb.log"
  return 1
}

start_services() {
  [ -n "${TEST_POSTGRES_URL:-}" ] || start_postgres
  [ -n "${TEST_MYSQL_URL:-}" ] || start_mariadb
}

stop_services() {
  if [ -f "$scratch/postgres/postmaster.pid" ]; then
    as_postgres "$(postgres_bin)/pg_ctl" -D "$scratch/postgres" -m immediate stop >/dev/null || true
  fi
  if [ -n "$mariadb_pid" ]; then
    kill "$mariadb_pid" && wait "$mariadb_pid" || true
  fi
}
