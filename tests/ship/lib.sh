# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Sourced by the tests here. Each has $kept, its directory in the cache, and
# $work, which is new on each run.

# shellcheck source=scripts/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/../../scripts/lib.sh"

# "make test-all" must not pass its flags and variables on to the kernel's make.
unset MAKEFLAGS MAKELEVEL MFLAGS
export LC_ALL=C.UTF-8 PYTHONDONTWRITEBYTECODE=1

# Some tests run the kernel's make themselves, and a tree of the user's own may need an older rustc.
if [ -n "${KERNEL:-}" ]; then
	PATH=$("$TOP/scripts/kernel-rust.sh" "$("$TOP/scripts/kernel-source.sh")"):$PATH
fi

suite=$(basename "$0" .sh)
kept=$CACHE/ship/$suite
work=$kept/work
failed=0

lock "ship-$suite"
rm -rf "$work"
mkdir -p "$work"
cd "$work" || exit

# check NAME COMMAND...: the command fails at its first error. It is a job
# because a condition would turn "set -e" off inside it.
check() {
	local name=$suite/$1 log=$work/${1//\//-}.log
	shift

	(set -e && "$@") >"$log" 2>&1 </dev/null &
	if wait $!; then
		echo "ok $name"
	else
		echo "FAIL $name"
		tail -n 30 "$log" | sed 's/^/    /'
		echo "    The whole log is $log"
		failed=1
	fi
}

all_passed() {
	((!failed))
}

# silent COMMAND...: for tools that report by printing, whatever their status.
silent() {
	local output

	output=$("$@" 2>&1) || die "$* failed: $output"
	[ -z "$output" ] || die "$*: $output"
}

# refused PATTERN COMMAND...: the command fails, and says PATTERN.
refused() {
	local pattern=$1
	shift

	if "$@" >"$work/refusal" 2>&1; then
		die "$* succeeded"
	fi
	cat "$work/refusal"
	grep -qE -- "$pattern" "$work/refusal" || die "expected: $pattern"
}

# copy_kernel DIRECTORY: a tree whose files may be replaced, but not rewritten.
copy_kernel() {
	local source

	source=$("$TOP/scripts/kernel-source.sh")
	rm -rf "$1"
	cp -al "$source" "$1" 2>/dev/null || { rm -rf "$1" && cp -a "$source" "$1"; }
}

# kept_kernel: $kept/linux with the driver in it. Builds in $kept/build stay valid.
kept_kernel() {
	local source

	source=$("$TOP/scripts/kernel-source.sh")
	if [ "$(cat "$kept/source" 2>/dev/null)" != "$source" ]; then
		rm -rf "$kept/build"
		copy_kernel "$kept/linux"
		echo "$source" >"$kept/source"
	elif [ -d "${KERNEL:-}" ]; then
		copy_kernel "$kept/linux"
	fi
	"$TOP/scripts/in-tree.sh" "$kept/linux"
}

# configure BUILD FILE MAKE-ARGUMENT...: allnoconfig plus every option of FILE.
configure() {
	mkdir -p "$1"
	make -s O="$1" KCONFIG_ALLCONFIG="$2" "${@:3}" allnoconfig
	if grep '^CONFIG_' "$2" | grep -vxFf "$1/.config"; then
		die "the kernel does not take the options above"
	fi
}

# clone DIRECTORY: what is committed, as a user gets it.
clone() {
	git clone -q "file://$TOP" "$1"
}

# tvpanel ARGUMENT...: the tool of this checkout.
tvpanel() {
	cargo run --quiet --locked --manifest-path "$TOP/scripts/tvpanel/Cargo.toml" -- "$@"
}

# lights MODULE: run the bench's five panels on that file.
lights() {
	MODULE=$1 "$TOP/scripts/bench.sh" default models:: | tee "$work/bench"
	grep -qE '^test result: ok\. ([5-9]|[1-9][0-9]+) passed' "$work/bench"
}
