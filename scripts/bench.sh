#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Usage: bench.sh FLAVOUR [FILTER...]   run scenarios on a kernel of kernel.sh
#        bench.sh demo [MODEL]
#        bench.sh speed

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

(($#)) || die "usage: $0 FLAVOUR [FILTER...] | demo [MODEL] | speed"
what=$1
shift

bench=(--locked --quiet --manifest-path "$TOP/tests/bench/Cargo.toml")

case $what in
demo | speed)
	BENCH_RIG=$("$TOP/scripts/rig.sh" default)
	export BENCH_RIG
	step "Building the bench" cargo build "${bench[@]}" --bin "$what"
	say "==> Booting QEMU"
	[ "$what" = speed ] || set -- "${1:-v315b5-le3}" "$TOP/out"
	exec "$CARGO_TARGET_DIR/debug/$what" "$@"
	;;
*)
	BENCH_RIG=$("$TOP/scripts/rig.sh" "$what" kunit)
	export BENCH_RIG
	[ "$what" = debug ] || set -- "$@" --skip debug::
	exec cargo test "${bench[@]}" --test scenarios -- --format pretty "$@"
	;;
esac
