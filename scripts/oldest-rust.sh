#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Usage: oldest-rust.sh
#
# Print a directory to put first on the PATH for the oldest rustc and bindgen
# that the project supports. Unless those are installed, Debian 13's are
# unpacked into the cache.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

# is_oldest: of the tools on the PATH. Any patch release will do.
is_oldest() {
	[[ $(version_of rustc) == "$LEAST_RUST".* && $(version_of bindgen) == "${LEAST_BINDGEN%.*}".* ]]
}

debian_architecture() {
	dpkg --print-architecture 2>/dev/null || uname -m | sed 's/x86_64/amd64/; s/aarch64/arm64/'
}

if is_oldest; then
	echo "$CACHE/bin"
	exit
fi

root=$CACHE/rust-$LEAST_RUST
packages=(rustc "libstd-rust-$LEAST_RUST" libstd-rust-dev rust-src rust-clippy rustfmt bindgen
	libllvm19 libbsd0 libedit2 libffi8 liblzma5 libmd0 libtinfo6 libxml2 libz3-4 libzstd1 zlib1g)

# They need Debian 13's C library or a newer one. A newer one must be kept, since
# rustc loads the macros that it builds here, and bindgen this system's libclang.
if ! no_older "$(version_of ldd)" 2.41; then
	packages+=(libc6 libgcc-s1 libstdc++6)
fi

lock oldest-rust
if [ ! -d "$root/bin" ]; then
	"$TOP/scripts/debian-fetch.sh" trixie "$(debian_architecture)" "$root" "${packages[@]}"
	libraries=$(dirname "$root"/usr/lib/*/librustc_driver-*.so)
	loader=$(find "$libraries" -maxdepth 1 -name 'ld-linux*' -print -quit)

	# Unlike LD_LIBRARY_PATH, the loader's option does not reach the linker that rustc runs.
	mkdir -p "$root/bin.new"
	for tool in rustc rustdoc rustfmt clippy-driver bindgen; do
		# shellcheck disable=SC2016 # for the wrapper to expand
		printf '#!/bin/bash\nexec %q --library-path %q %q "$@"\n' \
			"${loader:-ld.so}" "$libraries" "$root/usr/bin/$tool" >"$root/bin.new/$tool"
		chmod +x "$root/bin.new/$tool"
	done
	mv "$root/bin.new" "$root/bin"
fi

PATH=$root/bin:$PATH is_oldest ||
	die "$root/bin holds no working rustc $LEAST_RUST and bindgen ${LEAST_BINDGEN%.*}"
echo "$root/bin"
