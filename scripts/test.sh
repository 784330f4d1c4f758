#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Usage: test.sh [all]
#
# Run every stage of "make test" or "make test-all", and count the results.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

level=${1:-test}
passed=0 failed=0
log=$(mktemp)
trap 'rm -f "$log"' EXIT

# stage TITLE COMMAND...: count "ok" and "FAIL" lines, and the totals of cargo test.
stage() {
	local title=$1 start=$SECONDS status=0 good bad
	shift

	echo "=== $title"
	"$@" 2>&1 | tee "$log" || status=$?
	read -r good bad < <(awk '
		/^ok / { good++ }
		/^FAIL / { bad++ }
		/^test result: / { good += $4; bad += $6 }
		END { print good + 0, bad + 0 }' "$log")

	# A stage that stops early, or runs nothing, has failed too.
	if ((bad == 0 && (status != 0 || good == 0))); then
		bad=1
	fi
	passed=$((passed + good)) failed=$((failed + bad))
	echo "=== $title: $good good, $bad bad, $((SECONDS - start)) s"
}

cargo_test() {
	cargo test --quiet --locked --no-fail-fast --manifest-path "$TOP/$1/Cargo.toml"
}

# Every crate compiles with the oldest rustc, and tvpanel passes its tests.
oldest_rustc() {
	local rust target=$CARGO_TARGET_DIR-oldest

	rust=$("$TOP/scripts/oldest-rust.sh") || return
	RUSTC=$rust/rustc CARGO_TARGET_DIR=$target cargo check --quiet --locked --workspace \
		--all-targets --manifest-path "$TOP/Cargo.toml" || return
	RUSTC=$rust/rustc RUSTDOC=$rust/rustdoc CARGO_TARGET_DIR=$target cargo_test scripts/tvpanel
}

"$TOP/scripts/setup.sh" "$level"
export TVPANEL=$CARGO_TARGET_DIR/debug/tvpanel

stage linters "$TOP/tests/lint.sh"
stage set-up "$TOP/tests/scripts/setup.sh"
stage "the kernel's source" "$TOP/tests/scripts/kernel-source.sh"
stage check-config "$TOP/tests/scripts/check-config.sh"
stage tvpanel cargo_test scripts/tvpanel
stage bindings "$TOP/tests/bindings.sh"
stage "mainline's boards" "$TOP/tests/mainline.sh"
stage proof cargo_test tests/proof
stage "scenarios and KUnit" "$TOP/scripts/bench.sh" default
stage "the hosts' own drivers" "$TOP/scripts/bench.sh" pipelines --skip sweep::whole
# Under KASAN the guest has too little memory for a hibernation image.
stage "under KASAN, lockdep and kmemleak" \
	"$TOP/scripts/bench.sh" debug debug:: kunit:: lifecycle:: handover:: live_video:: rivals:: \
	sleep:: faults:: hosts::a_host_whose hosts::a_connector hosts::an_i2c_mux \
	--skip hibernation

if [ "$level" = all ]; then
	stage "every spoiled tree" "$TOP/scripts/bench.sh" pipelines sweep::whole --show-output
	stage "ARMv7, built by GCC" "$TOP/scripts/bench.sh" armv7
	stage "the workspace with rustc $LEAST_RUST" oldest_rustc
	stage "rustc $LEAST_RUST and MODVERSIONS" "$TOP/scripts/bench.sh" oldest kunit:: models::
	stage "Weston and Kodi" "$TOP/scripts/bench.sh" desktop
	for way in "$TOP"/tests/ship/*.sh; do
		[ ! -x "$way" ] || stage "$(basename "$way" .sh)" "$way"
	done
fi

echo "$passed passed, $failed failed"
((failed == 0))
