# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Sourced by the other scripts: paths, messages and long steps.

set -euo pipefail

TOP=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
CACHE=${LVDS_TV_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/panel-lvds-tv}
mkdir -p "$CACHE/logs"

# setup.sh links the chosen Rust toolchain and the tools it built into bin/.
export PATH=$CACHE/bin:$CACHE/venv/bin:$PATH:/usr/sbin:/sbin
export TOP CACHE

say() {
	echo "$*" >&2
}

die() {
	say "error: $*"
	exit 1
}

# digest: a short hash of standard input, for cache keys.
digest() {
	sha256sum | cut -c1-12
}

# Cargo and Kbuild go by the times of files, so each checkout has its own objects.
CHECKOUT=$(digest <<<"$TOP")
export CARGO_TARGET_DIR=$CACHE/cargo/$CHECKOUT

# lock NAME: hold a lock on one cache entry until the (sub)shell exits.
lock() {
	local fd

	exec {fd}>"$CACHE/logs/$1.lock"
	flock "$fd"
}

# step TITLE COMMAND...: run a long command with its output in a log. Shows a
# sign of life every 30 seconds, and the end of the log on failure.
step() {
	local title=$1 log pid start=$SECONDS shown=$SECONDS
	shift

	log=$CACHE/logs/$(tr -cs '[:alnum:].\n' - <<<"$title").log
	say "==> $title"
	"$@" >"$log" 2>&1 </dev/null &
	pid=$!
	while kill -0 "$pid" 2>/dev/null; do
		sleep 0.1
		if ((SECONDS - shown >= 30)); then
			shown=$SECONDS
			say "    $((SECONDS - start)) s: $(tail -n 1 "$log" | cut -c1-66)"
		fi
	done
	wait "$pid" && return
	tail -n 40 "$log" >&2
	die "$title failed; the whole log is $log"
}
