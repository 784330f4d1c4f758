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

# The oldest toolchain that the project builds with.
# shellcheck disable=SC2034
LEAST_RUST=$(sed -n 's/^rust-version = "\(.*\)"$/\1/p' "$TOP/Cargo.toml") LEAST_BINDGEN=0.71.1

# version_of COMMAND: the first number with a dot that it reports, or nothing if it does not run.
version_of() {
	local report

	if report=$("$1" --version 2>/dev/null) && [[ $report =~ [0-9]+(\.[0-9]+)+ ]]; then
		echo "${BASH_REMATCH[0]}"
	fi
}

# no_older VERSION LEAST
no_older() {
	printf '%s\n' "$2" "$1" | sort -CV
}

# llvm_suffix: what ends the names of LLVM's tools here. The tests were written
# with 19; failing that, take the newest complete set, or the one without a suffix.
llvm_suffix() {
	local suffix

	for suffix in -19 -{30..17}; do
		if type -P "clang$suffix" "ld.lld$suffix" "llvm-ar$suffix" >/dev/null; then
			echo "$suffix"
			return
		fi
	done
}

LLVM_SUFFIX=$(llvm_suffix)
# shellcheck disable=SC2034 # an argument for the kernel's make
WITH_LLVM=LLVM=${LLVM_SUFFIX:-1}
export LLVM_SUFFIX

# Cargo and Kbuild go by the times of files, so each checkout has its own objects.
CHECKOUT=$(digest <<<"$TOP")
export CARGO_TARGET_DIR=$CACHE/cargo/$CHECKOUT

DEBIAN_KEYRING=${DEBIAN_KEYRING:-/usr/share/keyrings/debian-archive-keyring.gpg}

has_apt() {
	type -P apt-get dpkg-deb >/dev/null
}

# debian_mirror SUITE: $DEBIAN_MIRROR, or the system's source for SUITE, or its main
# archive, or nothing.
debian_mirror() {
	if [ -n "${DEBIAN_MIRROR:-}" ]; then
		echo "$DEBIAN_MIRROR"
	elif has_apt; then
		# shellcheck disable=SC2016 # apt expands these fields
		apt-get indextargets --no-release-info --format '$(RELEASE) $(REPO_URI)' |
			awk -v suite="$1" '
				$1 == suite { exact = $2 }
				$1 ~ /^(bookworm|trixie|forky|stable)$/ && !main { main = $2 }
				END { print exact ? exact : main }'
	fi
}

# download ADDRESS FILE [SHA256]
download() {
	curl --fail --location --no-progress-meter --retry 3 --output "$2" "$1"
	if (($# > 2)) && [ "$(sha256sum <"$2")" != "$3  -" ]; then
		rm "$2"
		die "$1 does not have the checksum $3"
	fi
}

# initramfs_of DIRECTORY: print it as an archive that the kernel can unpack.
initramfs_of() {
	(cd "$1" && find . | cpio -o -H newc --quiet)
}

# lock NAME: hold a lock on one cache entry until the (sub)shell exits.
lock() {
	local fd

	exec {fd}>"$CACHE/logs/$1.lock"
	flock -n "$fd" && return
	say "==> Waiting for another run that uses $1"
	flock "$fd"
}

# heartbeat LOG: show the end of a log every 30 seconds, for as long as this script runs.
heartbeat() {
	local shown=0

	SECONDS=0
	while sleep 0.2 && kill -0 $$ 2>/dev/null; do
		if ((SECONDS - shown >= 30)); then
			shown=$SECONDS
			say "    $shown s: $(tail -n 1 "$1" | cut -c1-66)"
		fi
	done
}

# step TITLE COMMAND...: run a long command with its output in a log, whose end is
# shown on failure. It runs in the foreground, so that Ctrl-C stops it.
step() {
	local title=$1 log heart status
	shift

	log=$CACHE/logs/$(tr -cs '[:alnum:].\n' - <<<"$title").log
	say "==> $title"
	heartbeat "$log" >/dev/null &
	heart=$!

	# A condition would turn "set -e" off inside the command.
	set +e
	(set -e && "$@") >"$log" 2>&1 </dev/null
	status=$?
	set -e
	kill "$heart"

	((status)) || return 0
	tail -n 40 "$log" >&2
	die "$title failed; the whole log is $log"
}
