#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Formatters, linters, the manual and the module's size. Prints "ok NAME" or
# "FAIL NAME" for each. rig.sh runs Clippy on the driver, which needs a kernel.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../scripts/lib.sh"

cd "$TOP"
source=$(scripts/kernel-source.sh)
rig=$(scripts/rig.sh default kunit)
driver=drivers/gpu/drm/panel/lvds_tv
status=0

check() {
	local name=$1 output
	shift

	if output=$("$@" 2>&1); then
		echo "ok $name${output:+: $output}"
	else
		echo "FAIL $name"
		echo "$output"
		status=1
	fi
}

# files PATTERN...: the project's files, committed or not.
files() {
	git ls-files --cached --others --exclude-standard -- "$@"
}

checkpatch() {
	files '*.c' '*.h' | xargs "$source/scripts/checkpatch.pl" --no-tree --strict --terse --no-summary --file
}

# rustfmt leaves comments as long as they are, and checkpatch refuses them in a patch.
lines_fit() {
	! files "$driver/*.rs" | xargs grep -nE '^.{101}'
}

unsafe_stays_in_the_abstractions() {
	! files '*.rs' ":!$driver/abstractions" | xargs grep -nE '\bunsafe *(\{|fn|impl|extern|trait)'
}

# Each part of the driver may name only the parts that come after it.
imports_go_one_way() {
	local part above=LvdsTv status=0

	for part in interface controller board; do
		files "$driver/$part*" | xargs grep -nE "(crate::|^    )($above)(::|,|;)" && status=1
		above+="|$part"
	done
	grep -rnE "(crate::|^    )($above|abstractions)(::|,|;)|kernel::" "$driver"/{spec,models} && status=1
	grep -rn 'crate::' "$driver/abstractions" && status=1
	return $status
}

# Licence texts and generated or captured files have no comment to put the line in.
every_file_has_its_licence() {
	! files ':!LICENSES' ':!COPYING' ':!*.lock' ':!*.svg' ':!*.png' ':!Documentation/ABI' ':!*/fixtures/*' |
		xargs grep -L SPDX-License-Identifier | grep .
}

# The kernel's "make clean" deletes such files anywhere below an external module.
no_file_looks_built() {
	! files '*.[aios]' '*.dtb' '*.dtbo' '*.dt.yaml' '*.ko' '*.lst' '*.mod' '*.rmeta' | grep .
}

module_size() {
	local bytes

	bytes=$("llvm-size$LLVM_SUFFIX" "$rig/root/modules/panel_lvds_tv.ko" | awk 'NR == 2 { print $1 + $2 }')
	echo "$bytes bytes of text and data"
	((bytes <= 79 * 1024))
}

# rustfmt does not follow the modules that the table of models declares.
check "rustfmt driver" rustfmt --check --config-path "$source/.rustfmt.toml" \
	"$driver/driver.rs" "$driver"/models/*.rs
for manifest in $(files '*/Cargo.toml'); do
	check "rustfmt ${manifest%/*}" cargo fmt --check --manifest-path "$manifest"
	check "clippy ${manifest%/*}" cargo clippy --quiet --locked --all-targets \
		--manifest-path "$manifest" -- -D warnings
done
mapfile -t scripts < <(files | xargs grep -lE '^(#!/bin/(ba)?sh|# shellcheck shell=)')
check shellcheck shellcheck --external-sources "${scripts[@]}"
check ruff ruff check --quiet --no-cache tests
check checkpatch checkpatch
check "line length" lines_fit
check "unsafe code" unsafe_stays_in_the_abstractions
check imports imports_go_one_way
check "SPDX lines" every_file_has_its_licence
check "names that Kbuild cleans" no_file_looks_built
check manual scripts/docs.sh "$CACHE/html-$CHECKOUT"
check "module size" module_size
((status == 0))
