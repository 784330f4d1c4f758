#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# What scripts/in-tree.sh does to a kernel's source, and the patches it writes.

# shellcheck source=tests/ship/lib.sh
. "$(dirname "$0")/lib.sh"

source=$("$TOP/scripts/kernel-source.sh")
in_tree=$TOP/scripts/in-tree.sh
driver=drivers/gpu/drm/panel/lvds_tv
tree="$work/a tree"

same() {
	diff -r --no-dereference "$1" "$2"
}

add() {
	copy_kernel "$tree"
	"$in_tree" "$tree"
	cmp "$TOP/$driver/.kunitconfig" "$tree/$driver/.kunitconfig"
	cmp "$TOP/Kconfig" "$tree/$driver/Kconfig"
	test -f "$tree/Documentation/gpu/panel-lvds-tv/index.rst"
	(cd "$tree" && scripts/get_maintainer.pl --no-git-fallback --sections -f "$driver/driver.rs") >entries
	grep 'LVDS TV PANELS' entries
}

twice() {
	touch stamp
	"$in_tree" "$tree"
	silent find "$tree" -type f -newer stamp
}

update() {
	echo old >"$tree/$driver/gone.rs"
	echo old >"$tree/$driver/driver.rs"
	echo built >"$tree/$driver/driver.o"
	"$in_tree" "$tree"
	test ! -e "$tree/$driver/gone.rs"
	cmp "$TOP/$driver/driver.rs" "$tree/$driver/driver.rs"
	rm "$tree/$driver/driver.o"
}

write_patches() {
	export GIT_AUTHOR_NAME=Test GIT_AUTHOR_EMAIL=test@example.invalid

	copy_kernel patched
	"$in_tree" --patch patches patched
	same "$source" patched
	[ "$(cat patches/* | grep -c '^From ')" = "$(find patches -type f | wc -l)" ] ||
		die "a reader of mailboxes would split a patch in two"
	GIT_CEILING_DIRECTORIES=$work git -C patched apply "$work"/patches/*.patch
	same "$tree" patched
}

cover_letter() {
	local objection

	grep -E '^Subject: \[PATCH 00/[0-9]+\] drm/panel: ' patches/0000-cover-letter.txt
	for objection in 'wrappers are private' 'binding has delays' 'tested on hardware'; do
		grep "$objection" patches/0000-cover-letter.txt
	done
}

# A build system applies all that is in the directory.
patches_twice() {
	export GIT_AUTHOR_NAME=Test GIT_AUTHOR_EMAIL=test@example.invalid

	echo mine >patches/0099-drm-panel-lvds-tv-mine.patch
	ls patches >expected
	cp patches/0002-* patches/0098-of-an-earlier-series.patch
	touch patches/0002-drm-panel-add-a-driver-for-LVDS-TV-panels.patch
	"$in_tree" --patch patches "$tree"
	find patches -type f -printf '%P\n' | sort | diff expected -
	rm patches/0099-*
}

# No page may link to one that is left out.
manual() {
	local pages=$tree/Documentation/gpu/panel-lvds-tv

	silent find "$pages" -name install.rst -o -name development.rst
	sphinx-build -q -W -n -C -D highlight_language=none -b dummy "$pages" html
}

# The entry in MAINTAINERS covers the driver's whole directory, so new files need no line there.
checkpatch() {
	cd "$source"
	scripts/checkpatch.pl --no-signoff --ignore FILE_PATH_CHANGES --show-types --terse "$work"/patches/*.patch
}

undo() {
	"$in_tree" --undo "$tree"
	same "$source" "$tree"
	"$in_tree" --undo "$tree"
	same "$source" "$tree"
}

bad_trees() {
	refused 'not a whole Linux source tree' "$in_tree" "$work"
	refused '^Usage' "$in_tree" --patch "$tree"
	sed -i '/^config DRM_PANEL_LVDS$/d' "$tree/drivers/gpu/drm/panel/Kconfig"
	refused 'panel/Kconfig must have one line' "$in_tree" "$tree"
	sed -i 's/^VERSION = .*/VERSION = 5/' "$tree/Makefile"
	refused 'supports Linux .*, not 5\.[0-9]+$' "$in_tree" "$tree"
	sed -i 's/^VERSION = .*/VERSION = 9/; s/^PATCHLEVEL = .*/PATCHLEVEL = 0/' "$tree/Makefile"
	refused 'not 9\.0; .*LVDS_TV_TRY=9\.0' "$in_tree" "$tree"
	LVDS_TV_TRY=9.0 refused 'panel/Kconfig must have one line' "$in_tree" "$tree"
	test ! -e "$tree/$driver"
}

check add add
check twice twice
check update update
check same-as-patches write_patches
check cover-letter cover_letter
check patches-twice patches_twice
check manual manual
check checkpatch checkpatch
check undo undo
check bad-trees bad_trees
rm -rf "$tree" patched
all_passed
