#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Usage: bench.sh FLAVOUR [FILTER...]    run scenarios on a kernel of kernel.sh
#        bench.sh pipelines [FILTER...]  run the hosts' own drivers on the default kernel
#        bench.sh desktop [FILTER...]    run Weston and Kodi on their kernel
#        bench.sh demo [MODEL]
#        bench.sh shell DTS              boot a tree of the user's, with a shell
#        bench.sh speed
#        bench.sh captures               time tvpanel on large captures

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

(($#)) || die "usage: $0 FLAVOUR|pipelines [FILTER...] | demo [MODEL] | shell DTS | speed | captures"
what=$1
shift

manifest=$TOP/tests/bench/Cargo.toml
extras=kunit

case $what in
demo | speed)
	step "Building the bench" cargo build --locked --manifest-path "$manifest" --bin "$what"
	if [ "$what" = demo ]; then
		# A mistyped model should not cost a kernel build.
		"$CARGO_TARGET_DIR/debug/demo" "${1:-v315b5-le3}"
		set -- "${1:-v315b5-le3}" "$TOP/out"
	fi
	BENCH_RIG=$("$TOP/scripts/rig.sh" default)
	export BENCH_RIG
	say "==> Booting QEMU"
	exec "$CARGO_TARGET_DIR/debug/$what" "$@"
	;;
shell)
	[ -f "${1:-}" ] || die "give DTS=FILE, a tree that includes tests/bench/boards/practice.dtsi"
	dtb=$TOP/out/board.dtb picture=$TOP/out/picture.png
	mkdir -p "$TOP/out"
	rm -f "$picture"
	gcc -E -nostdinc -undef -x assembler-with-cpp -I "$TOP" "$1" | dtc -q -O dtb -o "$dtb"
	fdtget "$dtb" /chosen bench,script &>/dev/null ||
		die "$1 must include tests/bench/boards/practice.dtsi, since QEMU has no other board"
	step "Building the bench" cargo build --locked --manifest-path "$manifest" --bin shell
	BENCH_RIG=$("$TOP/scripts/rig.sh" default tvpanel)
	export BENCH_RIG
	say "==> Booting QEMU. What the display shows goes to out/picture.png. To end, type exit."
	exec "$CARGO_TARGET_DIR/debug/shell" "$dtb" "$picture"
	;;
captures)
	step "Building tvpanel" cargo build --locked --release --manifest-path "$TOP/scripts/tvpanel/Cargo.toml"
	say "==> Reading large captures"
	exec "$TOP/tests/captures.sh" "$CARGO_TARGET_DIR/release/tvpanel"
	;;
pipelines)
	suite=pipelines what=default
	;;
desktop)
	suite=desktop extras=
	;;
debug)
	suite=scenarios
	;;
*)
	suite=scenarios
	set -- "$@" --skip debug::
	;;
esac

BENCH_RIG=$("$TOP/scripts/rig.sh" "$what" "$extras")
export BENCH_RIG
exec cargo test --locked --quiet --manifest-path "$manifest" --test "$suite" -- --format pretty "$@"
