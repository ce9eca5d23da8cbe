#!/usr/bin/env bash
# Installs the system packages and Python tools that the checks need, where they are missing.
set -euo pipefail

missing=()
need() { "${@:2}" >/dev/null 2>&1 || missing+=("$1"); }
need g++ g++ --version
need make make --version
need git git --version
need procps command -v ps
need curl curl --version
need python3-venv python3 -c 'import ensurepip'
need postgresql compgen -G '/usr/lib/postgresql/*/bin/initdb'
need chromium command -v chromium
need default-jre-headless java -version
need libpostgresql-jdbc-java test -e /usr/share/java/postgresql.jar

if ((${#missing[@]} > 0)); then
  echo "Installing ${missing[*]}"
  as_root=(env DEBIAN_FRONTEND=noninteractive)
  ((EUID == 0)) || as_root=(sudo "${as_root[@]}")
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" apt-get install -qq --no-install-recommends "${missing[@]}" >/dev/null
fi

python3 -m venv .cache/ci-tools
.cache/ci-tools/bin/pip install --quiet --disable-pip-version-check --requirement .ci/requirements.txt
