#!/usr/bin/env bash
# Installs the system packages and Python tools that the checks need, where they are missing.
set -euo pipefail
cd "$(dirname "$0")/.."

missing=()
need() { "${@:2}" >/dev/null 2>&1 || missing+=("$1"); }
need g++ g++ --version
need make make --version
need ccache ccache --version
need git git --version
need procps command -v ps
need curl curl --version
need shellcheck shellcheck --version
need python3-venv python3 -c 'import ensurepip'
need postgresql compgen -G '/usr/lib/postgresql/*/bin/initdb'
need pgbouncer test -x /usr/sbin/pgbouncer
need nginx-light test -x /usr/sbin/nginx
need openssl openssl version
need chromium command -v chromium
need firefox-esr command -v firefox-esr
need fonts-liberation compgen -G '/usr/share/fonts/truetype/liberation*'
need default-jre-headless java -version
need libpostgresql-jdbc-java test -e /usr/share/java/postgresql.jar

if ((${#missing[@]} > 0)); then
  echo "Installing ${missing[*]}"
  apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o Acquire::Retries=3 -o DPkg::Lock::Timeout=120)
  if ((EUID != 0)); then
    command -v sudo >/dev/null || { echo "That needs sudo. Or, as root: apt-get install ${missing[*]}"; exit 1; }
    apt=(sudo "${apt[@]}")
  fi
  # One source that cannot be reached fails the update, though the others may hold all that is needed.
  "${apt[@]}" update || true
  "${apt[@]}" install --no-install-recommends "${missing[@]}" >/dev/null
fi

# Debian's Caddy loses the body of a request that it has to hold back.
[[ -x .cache/caddy/bin/caddy ]] || micromamba create --quiet --yes --prefix "$PWD/.cache/caddy" --channel conda-forge 'caddy>=2.11'

# The Node of the image, with an npm that blocks install scripts.
[[ -x .cache/node24/bin/node ]] || micromamba create --quiet --yes --prefix "$PWD/.cache/node24" --channel conda-forge 'nodejs>=24.15,<25'
PATH=$PWD/.cache/node24/bin:$PATH bash -c '[[ $(npm --version) == 12.* ]] || npm install --global --prefix .cache/node24 --loglevel=error npm@12'

python3 -m venv .cache/ci-tools
.cache/ci-tools/bin/pip install --quiet --disable-pip-version-check --requirement .ci/requirements.txt
