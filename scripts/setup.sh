#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Usage: setup.sh [test|all]
#
# Install what "make demo" needs, or also what "make test" or "make test-all"
# does. System packages come from apt on Debian 12; the rest goes in the cache.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

level=${1:-demo}

# Each package, and a command or file that shows it to be there on any system.
declare -A needs=(
	[bc]=bc [bison]=bison [flex]=flex [cpio]=cpio [gcc]=gcc [perl]=perl
	[python3]=python3 [xz-utils]=xz [kmod]=depmod [apt]=apt-get
	[ca-certificates]=/etc/ssl/certs
	[debian-archive-keyring]=/usr/share/keyrings/debian-archive-keyring.gpg
	[libc6-dev]=/usr/include/stdio.h [libelf-dev]=/usr/include/gelf.h
	[libssl-dev]=/usr/include/openssl/ssl.h
	[clang-19]=clang-19 [lld-19]=ld.lld-19 [llvm-19]=llvm-ar-19
	[libclang-19-dev]=llvm-config-19
	[rustc-web]=rustc [cargo-web]=cargo [rust-web-src]=rustc
	[rust-web-clippy]=clippy-driver [rustfmt-web]=rustfmt
	[qemu-system-arm]=qemu-system-aarch64 [device-tree-compiler]=dtc
)
if [ "$level" != demo ]; then
	needs+=([shellcheck]=shellcheck [git]=git [swig]=swig
		[python3-venv]=python3 [python3-dev]=python3-config)
fi
if [ "$level" = all ]; then
	needs+=([gcc-aarch64-linux-gnu]=aarch64-linux-gnu-gcc
		[gcc-arm-linux-gnueabihf]=arm-linux-gnueabihf-gcc
		[dkms]=dkms [dpkg-dev]=dpkg-shlibdeps [patch]=patch [rsync]=rsync)
fi

is_debian_12() {
	grep -qsx 'ID=debian' /etc/os-release && grep -qsx 'VERSION_ID="12"' /etc/os-release
}

install_packages() {
	local package missing=() root=(env)

	for package in "${!needs[@]}"; do
		[ "$(dpkg-query -Wf '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] ||
			missing+=("$package")
	done
	((${#missing[@]})) || return 0

	if [ "$(id -u)" != 0 ]; then
		say "Installing with sudo: ${missing[*]}"
		sudo true || die "as root, run: apt-get install ${missing[*]}"
		root=(sudo env)
	fi
	step "Updating the package lists" "${root[@]}" apt-get update
	step "Installing ${#missing[@]} packages" "${root[@]}" DEBIAN_FRONTEND=noninteractive \
		apt-get install -y --no-install-recommends "${missing[@]}"
}

list_missing() {
	local package missing=()

	for package in "${!needs[@]}"; do
		PATH=$PATH:/usr/sbin:/sbin command -v "${needs[$package]}" >/dev/null ||
			[ -e "${needs[$package]}" ] || missing+=("$package (for ${needs[$package]})")
	done
	((${#missing[@]})) || return 0

	say "This is not Debian 12. Please install your system's equivalents of:"
	printf '    %s\n' "${missing[@]}" | sort >&2
	die "${#missing[@]} packages are missing"
}

# link_rust DIRECTORY: use that toolchain, whatever else is on the PATH.
link_rust() {
	local tool

	for tool in rustc rustdoc rustfmt cargo cargo-fmt cargo-clippy clippy-driver; do
		ln -sf "$1/$tool" "$CACHE/bin/$tool"
	done
}

python_tools() {
	local python=python3

	if is_debian_12; then
		python=/usr/bin/python3
	fi
	"$python" -m venv --clear "$CACHE/venv"
	"$CACHE/venv/bin/pip" install -r "$TOP/scripts/requirements.txt"
	cp "$TOP/scripts/requirements.txt" "$CACHE/venv/"
}

lock setup
mkdir -p "$CACHE/bin"
if is_debian_12; then
	install_packages
	link_rust /usr/bin
else
	list_missing
	[ -d "$(rustc --print sysroot)/lib/rustlib/src/rust/library" ] ||
		die "rustc lacks its library's source; with rustup: rustup component add rust-src"
fi

[ -x "$CACHE/bin/bindgen" ] ||
	step "Building bindgen" cargo install bindgen-cli --version 0.73.2 --locked --root "$CACHE"

if [ "$level" != demo ] && ! cmp -s "$TOP/scripts/requirements.txt" "$CACHE/venv/requirements.txt"; then
	step "Installing dtschema, Sphinx and ruff" python_tools
fi

if [ "$level" = all ] && [ ! -x "$CACHE/venv/bin/oelint-adv" ]; then
	step "Installing oelint-adv" "$CACHE/venv/bin/pip" install oelint-adv
fi
