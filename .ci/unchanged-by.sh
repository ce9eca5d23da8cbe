#!/usr/bin/env bash
# Runs a command that writes generated files, and fails if that changes any.
set -euo pipefail

state() { git status --porcelain && git diff; }

before=$(state)
"$@"
[[ $before == "$(state)" ]] && exit
git status --short
echo "Generated files are stale: run '$*' and commit."
exit 1
