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
	cat patches/*.patch | patch -d patched -p1 --no-backup-if-mismatch
	same "$tree" patched
}

checkpatch() {
	cd "$source"
	scripts/checkpatch.pl --no-signoff --show-types --terse "$work"/patches/*.patch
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
	sed -i 's/^VERSION = .*/VERSION = 6/' "$tree/Makefile"
	refused 'supports Linux .*, not 6\.' "$in_tree" "$tree"
	test ! -e "$tree/$driver"
}

check add add
check twice twice
check update update
check same-as-patches write_patches
check checkpatch checkpatch
check undo undo
check bad-trees bad_trees
rm -rf "$tree" patched
all_passed
