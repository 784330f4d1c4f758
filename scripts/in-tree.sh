#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# shellcheck disable=SC2016 # awk and make expand what is in single quotes
#
# Usage: in-tree.sh [--undo | --patch DIRECTORY] KERNEL
#
# Add the driver, its binding and its manual to the kernel tree KERNEL, or bring
# them up to date. --undo takes them out. --patch leaves the tree alone and
# writes the same change to DIRECTORY, as a series for "git am" with a cover letter.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=scripts/series.sh
. "$TOP/scripts/series.sh"
# shellcheck source=scripts/patch-series.sh
. "$TOP/scripts/patch-series.sh"

panels=drivers/gpu/drm/panel
driver=$panels/lvds_tv
binding=Documentation/devicetree/bindings/display/panel/panel-lvds-tv.yaml
manual=Documentation/gpu/panel-lvds-tv
abi='Documentation/ABI/testing/*-driver-panel-lvds-tv'
contents=Documentation/gpu/drivers.rst
edited=("$panels/Kconfig" "$panels/Makefile" "$contents" MAINTAINERS)

# These are about packaging and about this project's checkout, not about the kernel's driver.
project_pages=(install development)

kconfig_line="source \"$driver/Kconfig\""
makefile_line='obj-$(CONFIG_DRM_PANEL_LVDS_TV) += lvds_tv/'
contents_line="   ${manual##*/}/index"
title='DRM DRIVER FOR LVDS TV PANELS'

# Ours goes next to these lines of the edited files.
anchors=('^config DRM_PANEL_LVDS$' 'CONFIG_DRM_PANEL_LVDS[)]' '^   panfrost$'
	'^DRM DRIVER FOR LVDS PANELS$')

usage() {
	sed -n '/^# Usage/,/^$/s/^# \?//p' "$0"
}

# put SOURCE FILE: an unchanged file keeps its time, so that make rebuilds nothing.
# A changed one is replaced, not rewritten, so that a tree of hard links is safe.
put() {
	cmp -s "$1" "$2" || install -D -m 644 "$1" "$2"
}

# edit FILE AWK-ARGUMENT...
edit() {
	awk "${@:2}" "$1" >"$scratch/edited"
	put "$scratch/edited" "$1"
}

# mirror SOURCE DIRECTORY: also removes the files of an earlier version.
mirror() {
	local file

	mkdir -p "$2"
	while read -r file; do
		[ -e "$1/$file" ] || rm "$2/$file"
	done < <("$TOP/packaging/sources.sh" "$2")
	while read -r file; do
		put "$1/$file" "$2/$file"
	done < <("$TOP/packaging/sources.sh" "$1")
	find "$2" -type d -empty -delete
}

# claim PATTERN: list it in our entry of MAINTAINERS, which names no person.
claim() {
	grep -qxF "$title" MAINTAINERS ||
		edit MAINTAINERS -v anchor="${anchors[3]}" -v title="$title" '
			{ print }
			$0 ~ anchor { inside = 1 }
			inside && !NF {
				print title "\nL:\tdri-devel@lists.freedesktop.org\nS:\tOrphan\n"
				inside = 0
			}'
	LC_ALL=C edit MAINTAINERS -v title="$title" -v line="F:\t$1" '
		$0 == title { inside = 1 }
		inside && (!NF || /^F:/ && $0 >= line) { if ($0 != line) print line; inside = 0 }
		{ print }'
}

add_binding() {
	put "$TOP/dt-bindings/${binding##*/}" "$binding"
	claim "$binding"
}

# stage_driver DIRECTORY: the driver's directory as the kernel has it.
stage_driver() {
	mirror "$TOP/$driver" "$1"
	cp "$TOP/Kconfig" "$1"
	printf '# SPDX-License-Identifier: GPL-2.0\nbindings_generated.rs\n' >"$1/.gitignore"
}

link_driver() {
	grep -qxF "$kconfig_line" "$panels/Kconfig" ||
		edit "$panels/Kconfig" -v anchor="${anchors[0]}" -v line="$kconfig_line" \
			'$0 ~ anchor { print line "\n" } { print }'
	# Before panel-lvds and panel-simple, since the driver that is linked first gets a node
	# that both match.
	edit "$panels/Makefile" -v anchor="${anchors[1]}" -v line="$makefile_line" \
		'$0 ~ anchor { print line } $0 != line'
	claim "$driver/"
}

add_abi() {
	local file

	for file in "$TOP"/$abi; do
		put "$file" "${file#"$TOP"/}"
	done
	claim "$abi"
}

add_manual() {
	local staged=$scratch/manual page

	mirror "$TOP/Documentation" "$staged"
	rm -rf "$staged/ABI" "$staged/conf.py" "$staged/pattern"
	# A patch cannot carry a PNG, so each is replaced by its name for "tvpanel pattern".
	# shellcheck disable=SC2016 # the backquotes are reST's
	sed -i 's|\.\. image:: pattern/\(.*\)\.png$|(The picture ``\1``.)|' "$staged"/*.rst
	for page in "${project_pages[@]}"; do
		rm -f "$staged/$page.rst"
		sed -i "/^ \\+$page\$/d" "$staged/index.rst"
	done
	mirror "$staged" "$manual"
	grep -qxF "$contents_line" "$contents" ||
		edit "$contents" -v anchor="${anchors[2]}" -v line="$contents_line" \
			'$0 ~ anchor { print line } { print }'
	claim "$manual/"
}

undo() {
	# shellcheck disable=SC2086 # $abi is a pattern
	rm -rf "$driver" "$binding" "$manual" $abi
	edit "$panels/Kconfig" -v line="$kconfig_line" \
		'$0 != line && !(last == line && !NF) { print } { last = $0 }'
	edit "$panels/Makefile" -v line="$makefile_line" '$0 != line'
	edit "$contents" -v line="$contents_line" '$0 != line'
	edit MAINTAINERS -v title="$title" '$0 == title { ours = 1 } !ours { print } !NF { ours = 0 }'
}

action=add
case ${1:-} in
-h | --help) usage && exit ;;
--undo) action=undo && shift ;;
--patch) (($# < 3)) || { action=patch output=$(realpath -m -- "$2") && shift 2; } ;;
esac
if (($# != 1)) || [[ $1 == -* ]]; then
	usage >&2
	exit 2
fi

for file in Makefile "${edited[@]}"; do
	[ -f "$1/$file" ] || die "$1 is not a whole Linux source tree: it has no $file"
done
cd -- "$1"

if [ "$action" != undo ]; then
	require_series "$(series_of .)"
	for i in "${!edited[@]}"; do
		[ "$(grep -cE "${anchors[i]}" "${edited[i]}")" = 1 ] ||
			die "${edited[i]} must have one line that matches '${anchors[i]}'"
	done
fi

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

case $action in
add)
	add_binding
	stage_driver "$scratch/driver"
	mirror "$scratch/driver" "$driver"
	link_driver
	add_abi
	add_manual
	say "Added to $PWD. Now set CONFIG_RUST and CONFIG_DRM_PANEL_LVDS_TV."
	;;
undo)
	undo
	say "Removed from $PWD."
	;;
patch) write_patches ;;
esac
