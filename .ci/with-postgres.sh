#!/usr/bin/env bash
# Runs a command with TEST_DATABASE_URL naming a throwaway Postgres from the system's packages: the oldest installed,
# which is 15 on Debian 12. It is reached over TCP with a password, by a role that is no superuser, as a hosted one is.
set -euo pipefail

bin=$(printf '%s\n' /usr/lib/postgresql/*/bin | sort -V | head -1)
folder=$(mktemp -d /tmp/alsobought-ci-XXXXXX)
port=$(node -e "const server = net.createServer().listen(0, '127.0.0.1', () => (console.log(server.address().port), server.close()))")
password=$(node -p 'crypto.randomUUID()')

as_owner() { if ((EUID == 0)); then (cd / && runuser -u postgres -- "$@"); else "$@"; fi; }
((EUID != 0)) || chown postgres "$folder"
trap 'as_owner "$bin/pg_ctl" stop -s -D "$folder/data" -m immediate; rm -rf "$folder"' EXIT

as_owner "$bin/initdb" -D "$folder/data" -U postgres -E UTF8 --locale=C.UTF-8 --auth-local=trust --auth-host=scram-sha-256 --no-sync >/dev/null
as_owner "$bin/pg_ctl" start -s -D "$folder/data" -l "$folder/log" -o "-h 127.0.0.1 -p $port -k $folder -c fsync=off"
as_owner "$bin/psql" -q -h "$folder" -p "$port" -U postgres \
  <<<"CREATE ROLE shop LOGIN CREATEDB PASSWORD '$password' IN ROLE pg_signal_backend; CREATE DATABASE shop OWNER shop"

"$bin/postgres" --version
TEST_DATABASE_URL="postgres://shop:$password@127.0.0.1:$port/shop" "$@"
