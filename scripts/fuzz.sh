#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Usage: fuzz.sh [SECONDS [READER...]]
#
# Fuzz tvpanel's readers with libFuzzer, each for SECONDS (600), $JOBS at a time.
# A reader is a directory of tests/fixtures/seeds. It fails on a panic or an overflow,
# on an input that takes 20 s, and on more than 1 GiB of memory. The cache keeps what
# the fuzzer has learnt, and the input that failed.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

seeds=$TOP/scripts/tvpanel/tests/fixtures/seeds
seconds=${1:-600}
readers=("${@:2}")
((${#readers[@]})) || mapfile -t readers < <(find "$seeds" -mindepth 1 -type d -printf '%P\n' | sort)

host=$(rustc -vV | sed -n 's/^host: //p')
fuzzer=$CARGO_TARGET_DIR/$host/fuzz/fuzz

# With --target, build scripts do not get the flags.
build() {
	local coverage=(-Cllvm-args=-sanitizer-coverage-{level=4,inline-8bit-counters,pc-table,trace-compares})

	RUSTFLAGS="--cfg fuzzing -Cpasses=sancov-module ${coverage[*]}" \
		cargo build --locked --manifest-path "$TOP/Cargo.toml" --package fuzz --profile fuzz \
		--target "$host" --features libfuzzer-sys/link_libfuzzer
}

# fuzz READER
fuzz() {
	local corpus=$CACHE/fuzz/$1 log=$CACHE/logs/fuzz-$1.log seed TIMEFORMAT='%0R s, %0U s of CPU time'

	mkdir -p "$corpus"
	for seed in "$seeds/$1"/*; do
		if [[ $seed == *.dts ]]; then
			dtc -q -@ -o "$corpus/${seed##*/}.dtb" "$seed"
		else
			cp "$seed" "$corpus"
		fi
	done

	# An empty PATH keeps cpp and dtc out of it.
	if { time PATH='' READER=$1 "$fuzzer" -max_total_time="$seconds" -max_len=16384 -timeout=20 \
		-rss_limit_mb=1024 -artifact_prefix="$corpus-" "$corpus"; } 2>"$log"; then
		echo "ok $1: $(sed -n 's/^Done \([0-9]*\) runs.*/\1/p' "$log") inputs in $(tail -n 1 "$log")"
	else
		echo "FAIL $1: see $log"
		return 1
	fi
}

for reader in "${readers[@]}"; do
	[ -d "$seeds/$reader" ] || die "there is no reader '$reader' in $seeds"
done
step "Building the fuzzer" build

export -f fuzz
export seeds seconds fuzzer
# shellcheck disable=SC2016 # for the inner shell
printf '%s\n' "${readers[@]}" | xargs -P "${JOBS:-$(nproc)}" -n 1 bash -ec 'fuzz "$0"'
