#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Usage: debian-fetch.sh SUITE ARCH DIRECTORY PACKAGE...
#
# Unpack Debian packages of any suite and architecture into DIRECTORY, without
# root and without changing the system. Does nothing if DIRECTORY exists. The
# mirror is $DEBIAN_MIRROR, or else the one that the system's apt uses.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

(($# >= 4)) || die "usage: $0 SUITE ARCH DIRECTORY PACKAGE..."
suite=$1 arch=$2 dest=$3
shift 3

lock "apt-$suite-$arch"
[ ! -d "$dest" ] || exit 0

# The system's source for SUITE. For a suite that it lacks, its main archive.
system_mirror() {
	# shellcheck disable=SC2016 # apt expands these fields
	apt-get indextargets --no-release-info --format '$(RELEASE) $(REPO_URI)' |
		awk -v suite="$suite" '
			$1 == suite { exact = $2 }
			$1 ~ /^(bookworm|trixie|forky|stable)$/ && !main { main = $2 }
			END { print exact ? exact : main }'
}

mirror=${DEBIAN_MIRROR:-$(system_mirror)}
[ -n "$mirror" ] || die "apt knows no Debian mirror; set DEBIAN_MIRROR to the address of one"

state=$CACHE/apt/$suite-$arch
rm -rf "$state/debs" "$dest.new"
mkdir -p "$state/lists/partial" "$state/debs" "$dest.new"
: >"$state/status"
echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg target=Packages]" \
	"$mirror $suite main" >"$state/sources.list"
apt=(apt-get -o "Dir::Etc::sourcelist=$state/sources.list" -o Dir::Etc::sourceparts=-
	-o "Dir::State::lists=$state/lists" -o "Dir::State::status=$state/status"
	-o "Dir::Cache=$state" -o "APT::Architecture=$arch" -o "APT::Architectures=$arch"
	-o "APT::Sandbox::User=$(id -un)" -o Acquire::Retries=3)

fetch() {
	cd "$state/debs"
	"${apt[@]}" update
	"${apt[@]}" download "$@"
	for deb in *.deb; do
		dpkg-deb -x "$deb" "$dest.new"
		rm "$deb"
	done
}

step "Fetching $1 ($suite, $arch)" fetch "$@"
mv "$dest.new" "$dest"
