#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Usage: debian-fetch.sh SUITE ARCH DIRECTORY PACKAGE[=VERSION]...
#        debian-fetch.sh --list SUITE ARCH
#
# Unpack Debian packages of any suite and architecture into DIRECTORY, without
# root and without changing the system. Does nothing if DIRECTORY exists. --list
# prints the names of the suite's packages. The mirror is $DEBIAN_MIRROR, or else
# the one that the system's apt uses. Without apt, curl and gpgv do its work.
# With $WITH_DEPENDS set, all that the packages depend on is unpacked too; that needs apt.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

if [[ $# = 3 && $1 = --list ]]; then
	suite=$2 arch=$3 dest=
else
	(($# >= 4)) || die "usage: $0 SUITE ARCH DIRECTORY PACKAGE... | --list SUITE ARCH"
	suite=$1 arch=$2 dest=$3
fi
shift 3

lock "apt-$suite-$arch"
[ ! -d "$dest" ] || exit 0

mirror=$(debian_mirror "$suite")
[ -n "$mirror" ] || die "no Debian mirror is known; set DEBIAN_MIRROR to the address of one"

state=$CACHE/apt/$suite-$arch
rm -rf "$state/debs"
mkdir -p "$state/lists/partial" "$state/debs"

apt=(-o "Dir::Etc::sourcelist=$state/sources.list" -o Dir::Etc::sourceparts=-
	-o "Dir::State::lists=$state/lists" -o "Dir::State::status=$state/status"
	-o "Dir::Cache=$state" -o "APT::Architecture=$arch" -o "APT::Architectures=$arch"
	-o "APT::Sandbox::User=$(id -un)" -o Acquire::Retries=3)

apt_update() {
	: >"$state/status"
	echo "deb [signed-by=$DEBIAN_KEYRING target=Packages] $mirror $suite main" >"$state/sources.list"
	apt-get "${apt[@]}" --error-on=any update
}

apt_list() {
	apt-cache "${apt[@]}" pkgnames
}

apt_unpack() {
	if [ -n "${WITH_DEPENDS:-}" ]; then
		apt-get "${apt[@]}" -o "Dir::Cache::archives=$PWD" install -y --download-only \
			--no-install-recommends "$@"
	else
		apt-get "${apt[@]}" download "$@"
	fi
	for deb in *.deb; do
		dpkg-deb -x "$deb" "$dest.new"
		rm "$deb"
	done
}

# Leaves a line for each package in "index": its name, version, file and checksum.
curl_update() {
	local list=main/binary-$arch/Packages.xz status

	download "$mirror/dists/$suite/InRelease" InRelease

	# Debian signs with several keys, and gpgv fails unless the keyring has them all.
	status=$(gpgv --keyring "$DEBIAN_KEYRING" --status-fd 1 --output Release InRelease) || true
	[[ $status == *'] GOODSIG '* && $status != *'] BADSIG '* ]] ||
		die "$suite is not signed by a key of $DEBIAN_KEYRING"

	download "$mirror/dists/$suite/$list" Packages.xz \
		"$(awk -v list="$list" '$3 == list && length($1) == 64 { print $1 }' Release)"
	xz -dc Packages.xz | awk '
		/^(Package|Version|Filename|SHA256): / { field[$1] = $2 }
		!NF { print field["Package:"], field["Version:"], field["Filename:"], field["SHA256:"] }' >index
}

curl_list() {
	cut -d ' ' -f 1 index
}

curl_unpack() {
	local package file sum data

	[ -z "${WITH_DEPENDS:-}" ] || die "only apt can find what $1 depends on"
	for package; do
		read -r _ _ file sum < <(awk -v want="$package" '$1 == want || $1 "=" $2 == want' index |
			sort -k 2,2V | tail -n 1) || die "$suite has no $package for $arch"
		download "$mirror/$file" package.deb "$sum"
		data=$(ar t package.deb | grep '^data\.tar')
		ar x package.deb "$data"
		tar -xf "$data" -C "$dest.new"
		rm package.deb "$data"
	done
}

way=curl
! has_apt || way=apt

fetch() {
	rm -rf "$dest.new"
	mkdir -p "$dest.new"
	cd "$state/debs"
	"${way}_update"
	"${way}_unpack" "$@"
}

if [ -n "$dest" ]; then
	step "Fetching $1 ($suite, $arch)" fetch "$@"
	mv "$dest.new" "$dest"
else
	cd "$state/debs"
	step "Reading the list of packages ($suite, $arch)" "${way}_update"
	"${way}_list" | sort -u
fi
