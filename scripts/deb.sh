#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Usage: deb.sh [DIRECTORY]
#
# Build panel-lvds-tv-dkms, and tvpanel for this machine's architecture, into
# DIRECTORY or out/. Their maintainer is $DEBFULLNAME and $DEBEMAIL, or git's user.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

out=${1:-$TOP/out}
templates=$TOP/packaging/debian
manifest=(--locked --manifest-path "$TOP/scripts/tvpanel/Cargo.toml")

for tool in cargo dpkg-deb dpkg-shlibdeps; do
	command -v "$tool" >/dev/null || die "$tool is missing; install cargo and dpkg-dev"
done
name=${DEBFULLNAME:-$(git -C "$TOP" config user.name || true)}
email=${DEBEMAIL:-$(git -C "$TOP" config user.email || true)}
[[ $name && $email ]] || die "a package needs a maintainer; set DEBFULLNAME and DEBEMAIL"
[[ $email == *'<'* ]] && maintainer=$email || maintainer="$name <$email>"

umask 022
mkdir -p "$out"
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

# begin PACKAGE: sets $root, where its files go, and $doc.
begin() {
	root=$stage/$1 doc=$stage/$1/usr/share/doc/$1
	mkdir -p "$root/DEBIAN" "$doc"
	cat "$templates/copyright" >"$doc/copyright"
}

# pack VERSION [FIELD...]
pack() {
	{
		grep -v '^#' "$templates/${root##*/}.control"
		printf '%s\n' "Version: $1" "${@:2}" "Maintainer: $maintainer" \
			"Installed-Size: $(du -sk --apparent-size "$root/usr" | cut -f 1)"
	} >"$root/DEBIAN/control"
	(cd "$root" && find usr -type f -exec md5sum {} + | sort -k 2) >"$root/DEBIAN/md5sums"
	dpkg-deb --root-owner-group --build "$root" "$out"
}

dkms_package() {
	local driver=drivers/gpu/drm/panel/lvds_tv version file

	version=$(sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' "$TOP/dkms.conf")
	begin panel-lvds-tv-dkms
	for file in Kbuild dkms.conf $("$TOP/packaging/sources.sh" "$TOP/$driver" | sed "s|^|$driver/|"); do
		install -D -m 644 "$TOP/$file" "$root/usr/src/panel-lvds-tv-$version/$file"
	done
	install -m 644 -t "$doc" "$TOP"/Documentation/*.rst "$TOP"/dt-bindings/*.yaml
	install -D -m 644 -t "$doc/examples" "$TOP"/dt-bindings/overlays/*.dtso
	for file in postinst prerm; do
		sed "s/@VERSION@/$version/g" "$templates/$file" >"$root/DEBIAN/$file"
		chmod +x "$root/DEBIAN/$file"
	done
	pack "$version"
}

# The crates are linked in, so their licences go along.
crate_licences() {
	local crate version licence

	cargo tree "${manifest[@]}" --edges normal --prefix none --format '{p} {l}' |
		sed '1d; s/ (\*)$//' | sort -u >"$stage/crates"
	printf '\nThe program contains these crates. Their licence texts are in crates/.\n\n'
	while read -r crate version licence; do
		echo "$crate $version: $licence"
		find "${CARGO_HOME:-$HOME/.cargo}"/registry/src/*/"$crate-${version#v}" -maxdepth 1 -type f \
			\( -iname '*licen[cs]e*' -o -iname 'copying*' \) \
			-exec install -D -m 644 -t "$doc/crates/$crate" {} +
	done <"$stage/crates"
}

tvpanel_package() {
	local version depends

	step "Building tvpanel" cargo build --release "${manifest[@]}"
	begin tvpanel
	install -D -s "$CARGO_TARGET_DIR/release/tvpanel" "$root/usr/bin/tvpanel"
	install -m 644 -t "$doc" "$TOP/Documentation/tvpanel.rst"
	crate_licences >>"$doc/copyright"
	version=$(sed -n 's/^version = "\(.*\)"/\1/p' "$TOP/scripts/tvpanel/Cargo.toml")

	# dpkg-shlibdeps runs only beside a debian/control, even an empty one.
	install -D /dev/null "$stage/debian/control"
	depends=$(cd "$stage" && dpkg-shlibdeps -O tvpanel/usr/bin/tvpanel)
	pack "$version" "Architecture: $(dpkg --print-architecture)" "Depends: ${depends#*=}"
}

dkms_package
tvpanel_package
