#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Usage: missing-tools.sh [demo|bench|test|all|arm64|arm]
#
# Print a line for each tool that "make demo", "make bench", "make test",
# "make test-all" or "make tvpanel" needs and that is absent or too old. The lines
# name no system's packages.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

level=${1:-demo}

commands() {
	local name

	for name; do
		command -v "$name" >/dev/null || echo "$name"
	done
}

# at_least VERSION COMMAND [NAME]
at_least() {
	local found

	found=$(version_of "$2")
	no_older "$found" "$1" || echo "${3:-$2} $1 or newer${found:+ (found $found)}"
}

# header FILE LIBRARY
header() {
	gcc -E - <<<"#include <$1>" &>/dev/null || echo "$2 with its headers ($1)"
}

# rust_part DIRECTORY NAME RUSTUP-ARGUMENTS
rust_part() {
	[ -d "$(rustc --print sysroot 2>/dev/null)/lib/rustlib/$1" ] || echo "$2 (rustup $3)"
}

# bindgen loads it when it runs, from LIBCLANG_PATH or from one of the usual places.
has_libclang() {
	local directory

	for directory in "${LIBCLANG_PATH:-}" "$("llvm-config$LLVM_SUFFIX" --libdir 2>/dev/null)" \
		/usr/lib{,64} /usr/lib/*-linux-gnu*; do
		compgen -G "$directory/libclang[.-]*so*" | grep -v libclang-cpp >/dev/null && return
	done
}

# rust_target arm64|arm
rust_target() {
	local name=arm64 target=aarch64-unknown-linux-gnu

	[ "$1" = arm64 ] || name=ARMv7 target=armv7-unknown-linux-gnueabihf
	rust_part "$target" "Rust's library for $name" "target add $target"
}

# These unpack the kernel's source and the programs and libraries for ARM, and install nothing.
debian_tools() {
	commands curl
	has_apt || commands ar gpgv
	[ -e "$DEBIAN_KEYRING" ] || echo "Debian's archive keys ($DEBIAN_KEYRING, or set DEBIAN_KEYRING)"
	[ -d "$CACHE/guest" ] || [ -n "$(debian_mirror trixie)" ] ||
		echo "the address of a Debian mirror, in DEBIAN_MIRROR"
}

if [[ $level = arm* ]]; then
	commands flock gcc "clang$LLVM_SUFFIX" "ld.lld$LLVM_SUFFIX"
	at_least "$LEAST_RUST" rustc
	at_least "$LEAST_RUST" cargo
	rust_target "$level"
	debian_tools
	exit
fi

commands bc bison cpio depmod flex flock gcc make perl xz
header stdio.h "the C library"
header gelf.h libelf
header openssl/ssl.h OpenSSL

at_least 17.0.1 "clang$LLVM_SUFFIX" clang
at_least 17.0.1 "ld.lld$LLVM_SUFFIX" ld.lld
at_least 17.0.1 "llvm-ar$LLVM_SUFFIX" "LLVM's tools (llvm-ar and the others)"
has_libclang || echo "libclang, of clang's version"

at_least "$LEAST_RUST" rustc
at_least "$LEAST_RUST" cargo
commands rustfmt
rust_part src/rust/library "the source of Rust's library" "component add rust-src"
rust_target arm64

at_least 7.2 qemu-system-aarch64
at_least 1.6 dtc
debian_tools

if [ "$level" = bench ]; then
	commands awk sigrok-cli
	type -P time >/dev/null || echo "GNU time"
fi

if [[ $level = demo || $level = bench ]]; then
	commands python3
else
	at_least 3.11 python3
	python3 -c 'import ensurepip, venv' 2>/dev/null || echo "Python's venv and ensurepip modules"
	command -v python3-config >/dev/null || echo "Python's headers (python3-config)"
	at_least 0.9 shellcheck
	commands ar cargo-clippy cpp git gpg gpgv swig
fi

if [ "$level" = all ]; then
	commands aarch64-linux-gnu-gcc arm-linux-gnueabihf-gcc dkms dpkg-shlibdeps patch \
		qemu-system-arm rsync
	header elfutils/libdw.h libdw
	header zlib.h zlib
	rust_target arm
fi
