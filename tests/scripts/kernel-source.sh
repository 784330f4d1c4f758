#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Where scripts/kernel-source.sh finds a kernel, with apt and without it. One
# server on loopback plays Debian's mirror and kernel.org. The scripts run from
# a copy, which has a cache of its own and can pin a tarball of the test's.

# shellcheck source=tests/ship/lib.sh
. "$(dirname "$0")/../ship/lib.sh"

suite_dir=www/debian/dists/trixie-backports
index=main/binary-arm64/Packages.xz
read -r _ pinned < <(grep -v '^#' "$TOP/scripts/kernel.org.sha256")

# tarball FILE SERIES: a tree with only what the script looks at.
tarball() {
	rm -rf tree
	mkdir -p tree/linux/rust/kernel "$(dirname "$1")"
	printf 'VERSION = %s\nPATCHLEVEL = %s\n' "${2%.*}" "${2#*.}" >tree/linux/Makefile
	touch tree/linux/rust/kernel/lib.rs
	tar -C tree -cJf "$1" linux
}

# package SERIES VERSION: its entry for the index goes to standard output.
package() {
	local name=linux-source-$1 file=pool/linux-source-$1_$2_all.deb

	rm -rf deb
	tarball "deb/usr/src/$name.tar.xz" "$1"
	echo "$2" >deb/usr/src/version
	mkdir -p deb/DEBIAN www/debian/pool
	printf '%s\n' "Package: $name" "Version: $2" "Architecture: all" | tee deb/DEBIAN/control
	tar -C deb -cJf data.tar.xz ./usr
	tar -C deb/DEBIAN -cJf control.tar.xz ./control
	echo 2.0 >debian-binary
	ar rc "www/debian/$file" debian-binary control.tar.xz data.tar.xz
	printf '%s\n' "Filename: $file" "Size: $(stat -c %s "www/debian/$file")" \
		"SHA256: $(sha256sum <"www/debian/$file" | cut -c1-64)" ''
}

# debian_has SERIES...: start afresh. As in the backports, each has several versions.
debian_has() {
	local series version

	rm -rf www/debian cache
	: >requests
	mkdir -p "$suite_dir/${index%/*}"
	for series; do
		for version in 9 12 11; do
			package "$series" "$series.$version-1~bpo13+1"
		done
	done | xz >"$suite_dir/$index"
	{
		printf '%s\n' "Suite: trixie-backports" "Date: $(date -Ru)" "Architectures: arm64" \
			"Components: main" "NotAutomatic: yes" SHA256:
		echo " $(sha256sum <"$suite_dir/$index" | cut -c1-64) $(stat -c %s "$suite_dir/$index") $index"
		echo " $(xz -dc "$suite_dir/$index" | sha256sum | cut -c1-64)" \
			"$(xz -dc "$suite_dir/$index" | wc -c) ${index%.xz}"
	} | gpg --batch --local-user archive --clearsign >"$suite_dir/InRelease"
}

# run [NAME=VALUE...] SCRIPT [ARGUMENT...]: with the tools of $system.
run() {
	env -u KERNEL -u LVDS_TV_TRY PATH="$work/$system" LVDS_TV_CACHE="$work/cache" no_proxy=127.0.0.1 \
		DEBIAN_MIRROR="$server/debian" DEBIAN_KEYRING="$work/archive.gpg" \
		KERNEL_MIRROR="$server/kernel" "$@"
}

# finds DIRECTORY SERIES ARGUMENT-OF-RUN...
finds() {
	local tree

	tree=$(run "${@:3}")
	[ "$tree" = "$work/cache/source/$1" ] || die "it found $tree"
	grep -x "PATCHLEVEL = ${2#*.}" "$tree/Makefile"
}

not_asked_for() {
	silent sed -n "\\|$1|p" requests
}

wanted_series() {
	debian_has 7.2 7.3 7.4
	finds linux-7.3 7.3 "$script"
	grep -F _7.3.12-1 requests
	finds linux-7.2 7.2 "$script" 7.2
	not_asked_for /kernel/
}

another_series() {
	debian_has 6.12 6.18 7.2 7.4
	finds linux-7.2 7.2 "$script"
	not_asked_for /kernel/
	: >requests
	finds linux-7.2 7.2 "$script"
	not_asked_for /
}

kernel_org() {
	debian_has 6.12 7.4
	finds "${pinned%.tar.xz}-kernel.org" 6.18 "$script" 2>said || { cat said && false; }
	grep LVDS_TV_TRY=7.4 said
	: >requests
	finds "${pinned%.tar.xz}-kernel.org" 6.18 "$script"
	not_asked_for /
}

no_mirror() {
	debian_has 7.3
	finds "${pinned%.tar.xz}-kernel.org" 6.18 DEBIAN_MIRROR= "$script"
}

# The project's own pin, which the test's tarball cannot match.
wrong_checksum() {
	debian_has 7.4
	refused 'not have the checksum' run "$TOP/scripts/kernel-source.sh"
	silent find cache/source -mindepth 1
}

# A passing fault must not change the kernel that is tested.
mirror_is_down() {
	debian_has 7.3
	mv www/debian away
	refused 'KERNEL=' run "$script"
	not_asked_for /kernel/
	mv away www/debian
	finds linux-7.3 7.3 "$script"
}

# spoiled PATTERN COMMAND...: nothing is unpacked from a mirror that this has changed.
spoiled() {
	debian_has 7.3
	"${@:2}"
	refused "$1" run "$script"
	test ! -e cache/source/linux-7.3
}

grow() {
	echo more | tee -a "$@"
}

damage() {
	spoiled 'BAD signature' sed -i 's/^Components: main/& contrib/' "$suite_dir/InRelease"
	spoiled 'Packages.xz does not have the checksum' grow "$suite_dir/$index"
	spoiled 'deb does not have the checksum' grow www/debian/pool/linux-source-7.3_7.3.12-1~bpo13+1_all.deb
}

packages_by_name() {
	local fetch=$work/copy/scripts/debian-fetch.sh

	debian_has 7.2 7.3
	run "$fetch" trixie-backports arm64 "$work/cache/two" linux-source-7.2 linux-source-7.3=7.3.9-1~bpo13+1
	ls cache/two/usr/src/linux-source-7.{2,3}.tar.xz
	grep -F 7.3.9 cache/two/usr/src/version
	refused absent run "$fetch" trixie-backports arm64 "$work/cache/none" absent
	test ! -e cache/none
}

newer_series() {
	debian_has 7.3 7.4
	tarball new.tar.xz 7.4
	refused 'not 7\.4; .*LVDS_TV_TRY=7\.4' run KERNEL="$work/new.tar.xz" "$script"
	refused 'not 7\.4; .*LVDS_TV_TRY=7\.4' run KERNEL="$work/tree/linux" "$script"
	run KERNEL="$work/tree/linux" LVDS_TV_TRY=7.4 "$script"
	finds linux-7.4 7.4 LVDS_TV_TRY=7.4 "$script"

	tarball old.tar.xz 6.12
	refused 'not 6\.12$' run KERNEL="$work/old.tar.xz" "$script"
}

mkdir copy without-apt
cp -r "$TOP"/{Cargo.toml,Kbuild} copy
install -D -t copy/scripts "$TOP"/scripts/*.sh
script=$work/copy/scripts/kernel-source.sh
tarball "www/kernel/v6.x/$pinned" 6.18
(cd www/kernel/v6.x && sha256sum "$pinned") >copy/scripts/kernel.org.sha256

for tool in ar awk basename cat curl cut dirname flock gpgv grep id ln mkdir mv realpath rm sed \
	sha256sum sleep sort tail tar tr xz; do
	ln -s "$(type -P "$tool")" without-apt
done
ln -s /usr/bin with-apt

# The agent's socket needs a short path.
GNUPGHOME=$(mktemp -d)
export GNUPGHOME
python3 -u -m http.server --bind 127.0.0.1 --directory www 0 >address 2>>requests &
trap 'kill '$!'; gpgconf --kill gpg-agent; rm -rf "$GNUPGHOME"' EXIT
gpg --batch --quiet --passphrase '' --quick-generate-key archive ed25519 2>/dev/null
gpg --export >archive.gpg
until server=$(grep -o 'http://127[0-9.:]*' address); do
	kill -0 $! || die "the server did not start: $(cat requests)"
	sleep 0.1
done

systems=(without-apt)
[ ! -x with-apt/apt-get ] || systems=(with-apt without-apt)
for system in "${systems[@]}"; do
	check "$system/wanted-series" wanted_series
	check "$system/another-series" another_series
	check "$system/kernel.org" kernel_org
	check "$system/mirror-is-down" mirror_is_down
	check "$system/packages-by-name" packages_by_name
done
check without-apt/damage damage
check no-mirror no_mirror
check wrong-checksum wrong_checksum
check newer-series newer_series
all_passed
