#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Usage: setup.sh [bench|test|all|arm64|arm]
#
# Install what "make demo" needs, or also what "make bench", "make test" or
# "make test-all" does, or only what "make tvpanel" needs for that architecture.
# System packages come from apt on Debian 12 and 13, and other systems are told
# which tools they lack. The rest goes in the cache. $OS_RELEASE names a file to
# read instead of /etc/os-release.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

level=${1:-demo}
rust_tools=(rustc rustdoc rustfmt cargo cargo-fmt cargo-clippy clippy-driver)

packages=(gcc apt ca-certificates curl debian-archive-keyring libc6-dev clang-19 lld-19 llvm-19)
if [[ $level != arm* ]]; then
	packages+=(bc bison flex cpio make perl python3 xz-utils kmod libelf-dev libssl-dev
		libclang-19-dev qemu-system-arm device-tree-compiler)
fi
if [ "$level" = bench ]; then
	packages+=(sigrok-cli time)
fi
if [[ $level = test || $level = all ]]; then
	packages+=(cpp shellcheck git gpg gpg-agent gpgv swig python3-venv python3-dev)
fi
if [ "$level" = all ]; then
	packages+=(gcc-aarch64-linux-gnu gcc-arm-linux-gnueabihf dkms dpkg-dev patch rsync
		libdw-dev zlib1g-dev)
fi

# The number of this Debian release, or nothing on another system.
debian_release() {
	local file=${OS_RELEASE:-/etc/os-release}

	if grep -qsx 'ID=debian' "$file"; then
		sed -n 's/^VERSION_ID="\(.*\)"$/\1/p' "$file"
	fi
}

is_installed() {
	[ "$(dpkg-query -Wf '${db:Status-Status}' "$1" 2>/dev/null)" = installed ]
}

install_packages() {
	local package missing=() root=(env)

	for package; do
		is_installed "$package" || missing+=("$package")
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

# link_tools SEARCH-PATH TOOL...: use the ones found there, whatever else is on the PATH.
link_tools() {
	local search=$1 tool file
	shift

	for tool; do
		if file=$(PATH=$search type -P "$tool"); then
			ln -sf "$file" "$CACHE/bin/$tool"
		else
			rm -f "$CACHE/bin/$tool"
		fi
	done
}

use_what_is_installed() {
	local own=${PATH//"$CACHE/bin:"/} missing

	link_tools "$own" "${rust_tools[@]}"
	if no_older "$(PATH=$own version_of bindgen)" "$LEAST_BINDGEN"; then
		link_tools "$own" bindgen
	elif [ -L "$CACHE/bin/bindgen" ]; then
		rm "$CACHE/bin/bindgen"
	fi

	mapfile -t missing < <("$TOP/scripts/missing-tools.sh" "$level")
	wait $!
	((${#missing[@]})) || return 0

	say "Please install these in your system's own way:"
	printf '    %s\n' "${missing[@]}" >&2
	die "the tools above are missing or too old"
}

python_tools() {
	"$python" -m venv --clear "$CACHE/venv"
	"$CACHE/venv/bin/pip" install -r "$TOP/scripts/requirements.txt"
	cp "$TOP/scripts/requirements.txt" "$CACHE/venv/"
}

lock setup
mkdir -p "$CACHE/bin"
python=/usr/bin/python3
case $(debian_release) in
12)
	install_packages "${packages[@]}" rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web
	link_tools /usr/bin "${rust_tools[@]}"
	;;
13)
	if is_installed rustup; then
		# apt would remove it to make room for Debian's rustc.
		install_packages "${packages[@]}"
		use_what_is_installed
	else
		install_packages "${packages[@]}" rustc cargo rust-src rust-clippy rustfmt bindgen
		link_tools /usr/bin "${rust_tools[@]}" bindgen
	fi
	;;
*)
	python=$(PATH=${PATH//"$CACHE/venv/bin:"/} type -P python3) || true
	use_what_is_installed
	;;
esac

[[ $level != arm* ]] || exit 0

[ -x "$CACHE/bin/bindgen" ] ||
	step "Building bindgen" cargo install bindgen-cli --version 0.73.2 --locked --root "$CACHE"

if [[ $level = test || $level = all ]] && ! cmp -s "$TOP/scripts/requirements.txt" "$CACHE/venv/requirements.txt"; then
	step "Installing dtschema, Sphinx and ruff" python_tools
fi

if [ "$level" = all ] && [ ! -x "$CACHE/venv/bin/oelint-adv" ]; then
	step "Installing oelint-adv" "$CACHE/venv/bin/pip" install oelint-adv
fi
