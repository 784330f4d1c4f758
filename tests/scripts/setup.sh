#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# scripts/setup.sh on a system that is not Debian. Each test has a PATH and a
# cache of its own, so nothing is installed.

# shellcheck source=tests/ship/lib.sh
. "$(dirname "$0")/../ship/lib.sh"

# stub NAME OUTPUT
stub() {
	rm -f "bin/$1"
	printf '#!/bin/sh\necho "%s"\n' "$2" >"bin/$1"
	chmod +x "bin/$1"
}

# A system with all that "make demo" needs, and LLVM under the suffix $1.
system() {
	local tool

	rm -rf bin cache sysroot
	mkdir -p bin sysroot/lib/rustlib/{src/rust/library,aarch64-unknown-linux-gnu}
	printf 'ID=ubuntu\nVERSION_ID="24.04"\n' >os-release
	for tool in cut dirname flock grep ln mkdir rm sed sha256sum sort; do
		ln -s "$(type -P "$tool")" bin
	done
	for tool in ar bc bison cpio curl depmod flex gcc gpgv make perl python3 rustfmt xz; do
		stub "$tool" ''
	done
	for tool in clang ld.lld llvm-ar; do
		stub "$tool$1" 'Ubuntu LLVM version 18.1.3'
	done
	stub cargo 'cargo 1.85.0'
	stub rustc "\$([ \$1 = --version ] && echo rustc 1.85.0 || echo $work/sysroot)"
	stub bindgen 'bindgen 0.71.1'
	stub qemu-system-aarch64 'QEMU emulator version 8.2.2'
	stub dtc 'Version: DTC 1.7.0'
	touch sysroot/libclang.so keyring.gpg
}

setup() {
	env PATH="$work/bin" LVDS_TV_CACHE="$work/cache" OS_RELEASE="$work/os-release" \
		DEBIAN_MIRROR="${mirror-file:///mirror}" DEBIAN_KEYRING="$work/keyring.gpg" \
		LIBCLANG_PATH="$work/sysroot" "$TOP/scripts/setup.sh" "$@"
}

takes_what_is_installed() {
	system "$1"
	silent setup
	[ "$(readlink cache/bin/rustc)" = "$work/bin/rustc" ]
	[ "$(readlink cache/bin/bindgen)" = "$work/bin/bindgen" ]
}

names_tools_and_versions() {
	system ''
	stub clang 'Ubuntu clang version 14.0.0-1ubuntu1'
	stub rustc 'rustc 1.75.0 (82e1608df 2023-12-21)'
	rm bin/{cargo,bison,qemu-system-aarch64}
	refused 'missing or too old' setup
	diff - refusal <<-END
		Please install these in your system's own way:
		    bison
		    clang 17.0.1 or newer (found 14.0.0)
		    rustc 1.85 or newer (found 1.75.0)
		    cargo 1.85 or newer
		    the source of Rust's library (rustup component add rust-src)
		    Rust's library for arm64 (rustup target add aarch64-unknown-linux-gnu)
		    qemu-system-aarch64 7.2 or newer
		error: the tools above are missing or too old
	END
}

make_test_needs_more() {
	system -18
	stub python3 'Python 3.10.12'
	refused 'python3 3\.11 or newer \(found 3\.10\.12\)' setup test
	grep -F 'shellcheck 0.9 or newer' refusal
	grep -x ' *cpp' refusal
}

make_bench_needs_its_yardstick() {
	system -18
	refused sigrok-cli setup bench
	stub awk ''
	stub sigrok-cli ''
	stub time ''
	silent setup bench
}

the_static_tool_needs_no_kernel_tools() {
	system -18
	rm bin/{bindgen,bison,dtc,qemu-system-aarch64}
	silent setup arm64
	refused 'rustup target add armv7-unknown-linux-gnueabihf' setup arm
}

# Nothing here has apt, which would know a mirror.
what_takes_the_place_of_apt() {
	system ''
	rm bin/gpgv keyring.gpg
	mirror='' refused 'in DEBIAN_MIRROR' setup
	grep -x '    gpgv' refusal
	grep -F 'set DEBIAN_KEYRING' refusal
}

check llvm-18 takes_what_is_installed -18
check llvm-without-suffix takes_what_is_installed ''
check message names_tools_and_versions
check message-for-tests make_test_needs_more
check bench make_bench_needs_its_yardstick
check static-tool the_static_tool_needs_no_kernel_tools
check without-apt what_takes_the_place_of_apt
all_passed
