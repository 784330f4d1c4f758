#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Usage: kernel.sh [FLAVOUR]
#
# Build a bench kernel unless the cache has it, and print its build directory.
# That holds "kmake", which runs make there with the right tools.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

flavour=${1:-default}
series='' arch=arm64 image=Image tools=$WITH_LLVM cc=clang$LLVM_SUFFIX
case $flavour in
default) fragments=(base modular socs) ;;
debug) fragments=(base modular debug) ;;
oldest) fragments=(base modular oldest) ;;
desktop) fragments=(base desktop) ;;
armv7)
	fragments=(base modular armv7)
	series=7.2 arch=arm image=zImage
	tools=CROSS_COMPILE=arm-linux-gnueabihf- cc=arm-linux-gnueabihf-gcc
	;;
*) die "no kernel flavour '$flavour'; there are default, debug, oldest, desktop and armv7" ;;
esac

source=$("$TOP/scripts/kernel-source.sh" "$series")
version=$(make -s -C "$source" kernelversion)
if [ "$flavour" = oldest ]; then
	rust=$("$TOP/scripts/oldest-rust.sh")
else
	rust=$("$TOP/scripts/kernel-rust.sh" "$source")
fi
PATH=$rust:$PATH

# What only one series needs.
if [ -f "$TOP/tests/kernels/linux-${version%.*}.config" ]; then
	fragments+=("linux-${version%.*}")
fi

# A fragment's "is not set" takes back what an earlier one asked for.
wanted=$(cd "$TOP/tests/kernels" && awk -F '[ =]' '
	/^CONFIG_/ { lines[$1] = $0 }
	/^# CONFIG_[^ ]* is not set$/ { delete lines[$2] }
	END { for (name in lines) print lines[name] }' "${fragments[@]/%/.config}" | sort)
key=$({ echo "$source $wanted"; rustc -V; bindgen -V; "$cc" --version; } | digest)
build=$CACHE/kernel/$version-$flavour-$key

lock "kernel-$flavour"
if [ ! -f "$build/built" ]; then
	mkdir -p "$build"
	# shellcheck disable=SC2016 # for kmake to expand
	printf '#!/bin/bash\nPATH=%q:$PATH exec make -C %q O=%q ARCH=%s %s "$@"\n' \
		"$rust" "$source" "$build" "$arch" "$tools" >"$build/kmake"
	chmod +x "$build/kmake"
	echo "$wanted" >"$build/wanted.config"
	step "Configuring Linux $version ($flavour)" \
		"$build/kmake" KCONFIG_ALLCONFIG="$build/wanted.config" rustavailable allnoconfig

	# Kconfig drops what it cannot satisfy without a word.
	if grep -vxFf "$build/.config" "$build/wanted.config" >&2; then
		die "Linux $version does not take the options above"
	fi
fi

# A tree of the user's own may have changed since it was built.
if [ ! -f "$build/built" ] || [ -d "${KERNEL:-}" ]; then
	step "Building Linux $version ($flavour)" \
		"$build/kmake" -j"$(nproc)" "$image" modules
	touch "$build/built"
fi
echo "$build"
