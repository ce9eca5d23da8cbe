#!/usr/bin/env bash
# Builds docker/Dockerfile with buildah and runs the image, on a machine without a Docker engine or a registry of images.
# It needs root, buildah, debootstrap, and the Node 24 that .ci/install.sh puts in .cache/node24.
#
# The base is a stand-in for node:24-bookworm-slim: a minimal Debian 12 with that Node. So this leaves untested the real
# base, and all that an engine does: networks, published ports, volumes, the health check's timing, `init` and Compose.
set -euo pipefail
cd "$(dirname "$0")/.."

work=$(mktemp -d)
runner=
# The server is the first Node below buildah's own processes.
stop() {
  local pid=$runner
  runner=
  until [[ $(ps -o args= -p "$pid") == 'node '* ]]; do pid=$(pgrep --oldest --parent "$pid") || return; done
  kill "$pid" && wait "$!"
}
trap '[[ -z $runner ]] || stop || true; rm -rf --one-file-system "$work"' EXIT
chmod 755 "$work"
buildah() { command buildah --root "$work/storage" --runroot "$work/run" --storage-driver vfs "$@"; }
step() { echo "--- $1 ($SECONDS s)"; }

step 'Making the base'
base=$(buildah from scratch)
root=$(buildah mount "$base")
debootstrap --variant=minbase bookworm "$root" >"$work/debootstrap.log"
rm -f "$root"/var/cache/apt/archives/*.deb
cp -a .cache/node24/{bin,include,lib} "$root/usr/local/"
# So that npm trusts the same registry as on this machine.
install -D -m 644 /etc/ssl/certs/ca-certificates.crt "$root/etc/ssl/certs/host.crt"
chroot "$root" useradd --uid 1000 --create-home node
buildah config --env PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin --env NODE_EXTRA_CA_CERTS=/etc/ssl/certs/host.crt \
  --env "npm_config_registry=$(npm config get registry)" "$base"
buildah commit --quiet --rm "$base" docker.io/library/node:24-bookworm-slim

step 'Building the image'
buildah bud --isolation chroot --pull-never --format docker --file docker/Dockerfile --tag alsobought . >"$work/build.log" 2>&1 ||
  { tail -n 50 "$work/build.log"; exit 1; }

step 'Running it, as docker/https does'
container=$(buildah from --pull-never alsobought)
port=$(node -e 'const s = net.createServer().listen(0, "127.0.0.1", () => (console.log(String(s.address().port)), s.close()))')
install -d -o 1000 -g 1000 "$work"/{data,backups}
run=(buildah run --isolation chroot
  --volume "$work/data:/data" --volume "$work/backups:/backups" --env HOST=127.0.0.1 --env "PORT=$port"
  --env ALSOBOUGHT_PUBLIC_URL=https://recs.shop.example --env ALSOBOUGHT_BACKUP_DIR=/backups "$container" --)
"${run[@]}" sh -ec 'id -u | grep -x 1000; alsobought generate --reviews 3000; alsobought import generated-shop/*; alsobought train' >/dev/null
"${run[@]}" alsobought serve >"$work/serve.log" 2>&1 &
runner=$!

within() { timeout "$1" bash -c "until $2; do sleep 1; done" || { cat "$work/serve.log"; echo "Never true: $2"; exit 1; }; }
within 120 "grep -q 'https://recs.shop.example/dashboard/#setup=' $work/serve.log"
call() { curl --fail --silent --show-error --noproxy '*' --cookie "$work/cookies" --cookie-jar "$work/cookies" "http://127.0.0.1:$port$1" "${@:2}"; }
call /readyz >/dev/null
call /dashboard/ >/dev/null
call /widget.js >/dev/null
call /integrations/alsobought.zip >/dev/null
code=$(sed -n 's/.*#setup=//p' "$work/serve.log")
call /v1/setup --json "{\"code\":\"$code\",\"email\":\"owner@shop.example\",\"password\":\"a password for this test\"}" >/dev/null
call /v1/page --json '{"placements":["trending"]}' | node -e 'assert.equal(JSON.parse(fs.readFileSync(0)).rows[0].items.length, 10)'
within 60 "ls $work/backups/alsobought-*.backup >/dev/null 2>&1"

stop
step 'The image trains, serves, is claimed, backs up, and stops cleanly'
