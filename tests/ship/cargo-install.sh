#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# tvpanel by "cargo install", from a git URL and from a fresh clone.

# shellcheck source=tests/ship/lib.sh
. "$(dirname "$0")/lib.sh"

runs() {
	"$1/bin/tvpanel" show v315b5-le3 | grep innolux,v315b5-le3
}

from_url() {
	local home=${CARGO_HOME:-$HOME/.cargo}

	[ -x "$home/bin/rustup" ] || die "this needs rustup: Debian 12's cargo-web fails at --git"

	# Cargo keeps its clones in its home, so that is a scratch one with the user's settings.
	mkdir home
	find "$home" -maxdepth 1 \( -name 'config*' -o -name registry \) -exec ln -st home {} +
	PATH=$home/bin:$PATH CARGO_HOME=$work/home CARGO_TARGET_DIR=$kept/rustup \
		cargo install --locked --root url --git "file://$TOP" tvpanel
	runs url
}

from_clone() {
	clone checkout
	cargo install --locked --root path --path checkout/scripts/tvpanel
	rm -rf checkout
	runs path
}

check git-url from_url
check clone from_clone
all_passed
