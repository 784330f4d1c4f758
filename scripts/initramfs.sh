# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# Sourced by the scripts that pack Debian's programs for the bench. They set
# $packages to the unpacked packages, and $image to the tree that is packed.

declare -A libraries

# copy FILE...: from the packages to the image, with the libraries that they need.
copy() {
	local file library

	if [ -z "${libraries[*]}" ]; then
		while read -r library; do
			libraries[${library##*/}]=$library
		done < <(cd "$packages" && find usr/lib -name '*.so*')
	fi
	for file; do
		[ ! -e "$image/$file" ] || continue
		install -D "$packages/$file" "$image/$file"
		for library in $("llvm-readelf$LLVM_SUFFIX" -d "$image/$file" | sed -n 's/.*NEEDED.*\[\(.*\)\]/\1/p'); do
			[ -n "${libraries[$library]:-}" ] || die "no package has $library, which $file needs"
			copy "${libraries[$library]}"
		done
	done
}

# pack ARCHIVE: turn the image into that archive.
pack() {
	initramfs_of "$image" >"$1.new"
	mv "$1.new" "$1"
	rm -rf "$image"
}
