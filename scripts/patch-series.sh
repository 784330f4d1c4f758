# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# shellcheck disable=SC2016,SC2154 # awk expands what is in single quotes; in-tree.sh sets the paths
#
# Sourced by in-tree.sh: cuts what that script adds into patches that each build.
#
# The patches are commits in a scratch repository. Each takes some files from
# $staged, the whole driver. The files that list others are cut down to match.

prefix='drm/panel: lvds-tv:'

# A line of the table in models/mod.rs.
model_row='^            ([a-z0-9_]+),$'

# Ends each file that we write, so that a later run knows which to replace.
signature='panel-lvds-tv in-tree.sh'

# commit SUBJECT BODY: a line that starts with "From " would start another mail.
commit() {
	git add -A
	git commit -q -m "$1" -m "$(fmt -w 72 -g 72 <<<"$2" | sed 's/^From / &/')"
}

# about FILE: its documentation as plain text, up to any heading.
about() {
	sed -n '/^\/\/! \(#\|C header\)/q; s/^\/\/! \?//p' "$staged/$1" | tr -d '[]`'
}

# declared_so_far FILE: without the modules that are not there yet, and their attributes.
declared_so_far() {
	awk -v there="$(cd "$driver/$(dirname "$1")" && echo " $(echo *) ")" '
		/^(#\[|\/\/ [^S])/ { held = held $0 "\n"; next }
		/^(pub[a-z()]* )?mod [a-z0-9_]+;$/ {
			name = substr($NF, 1, length($NF) - 1)
			if (there !~ " " name "(.rs)? ") { held = ""; next }
		}
		{ print held $0; held = "" }' "$staged/$1" | sed '${/^$/d}'
}

# A module that registers nothing, so that the parts which come before the driver are compiled.
empty_module() {
	declared_so_far driver.rs | sed '/^use /,$d'
	cat <<-END
		use kernel::prelude::*;

		struct LvdsTvModule;

		impl kernel::Module for LvdsTvModule {
		    fn init(_module: &'static ThisModule) -> Result<Self> {
		        Ok(Self)
		    }
		}

	END
	sed -n '/^module! {/,$p' "$staged/driver.rs"
}

has_all_models() {
	[ "$(ls "$staged/models")" = "$(ls "$driver/models" 2>/dev/null)" ]
}

crate_root() {
	local allow='#![allow(dead_code, unused_imports, unused_macros)]'

	if [ -d "$driver/interface" ]; then
		declared_so_far driver.rs
	else
		empty_module
	fi | if has_all_models; then
		cat
	else
		sed "/^#!\\[deny/a // Until the last model is added.\\n$allow"
	fi
}

# take SUBJECT BODY PATTERN...: a patch with these files or directories of the driver.
take() {
	local file

	# shellcheck disable=SC2068 # the patterns are for that directory
	(cd "$staged" && cp -r --parents -t "$OLDPWD/$driver" ${@:3})
	crate_root >"$driver/driver.rs"
	for file in abstractions spec; do
		[ ! -d "$driver/$file" ] || declared_so_far "$file/mod.rs" >"$driver/$file/mod.rs"
	done
	if [ -d "$driver/models" ]; then
		awk -v row="$model_row" -v there=" $(cd "$driver/models" && echo *) " \
			'$0 !~ row || index(there, " " substr($1, 1, length($1) - 1) ".rs ")' \
			"$staged/models/mod.rs" >"$driver/models/mod.rs"
	fi
	if [ ! -d "$driver/tests" ]; then
		sed '/^config .*_KUNIT_TEST$/,$d' "$staged/Kconfig" | sed '$d' >"$driver/Kconfig"
		sed '/^# .*MO=/,$d; /lvds-tv-overlay/d' "$staged/Makefile" | sed '$d' >"$driver/Makefile"
	fi
	commit "$prefix $1" "$2"
}

# take_module SUBJECT PATH: a file or a directory, whose documentation is the patch's text.
take_module() {
	if [ -d "$staged/$2" ]; then
		take "$1" "$(about "$2/mod.rs")" "$2"
	else
		take "$1" "$(about "$2.rs")" "$2.rs"
	fi
}

# The modules of abstractions/ that are not there yet, each after those that it names.
wrappers() (
	cd "$staged/abstractions" || exit
	names=$(printf '%s\n' *.rs */ | sed 's/\.rs$\|\/$//' | grep -vxE 'mod|bindings|compat|kunit')
	for name in $names; do
		echo "$name $name"
		find "$name" "$name.rs" -name '*.rs' -exec cat {} + 2>/dev/null | grep -v '^ *//' | tr '\n' ' ' |
			grep -oE 'use super::[^;]*|super::[a-z0-9_:]*' | grep -owF "$names" |
			sed "s/\$/ $name/" || true
	done | tsort
)

commit_driver() {
	local staged=$scratch/driver names name

	stage_driver "$staged"
	link_driver
	mkdir "$driver"
	take "add the build rules and C helpers" \
		"The driver needs C interfaces that the kernel crate does not bind. Add its build rules, which
run bindgen on a header of its own, and helpers for what is inline, a macro, or deep inside a large
structure.

The module registers nothing until a later patch adds the driver." \
		.gitignore abstractions/{bindings.rs,compat.rs,'bindgen_parameters*','*.[ch]'}

	names=$(wrappers) || die "the modules of abstractions/ import each other in a circle"
	for name in $names; do
		take_module "add the $name wrapper" "abstractions/$name"
	done

	take "describe panels and solve modes" "$(about spec/mod.rs)" 'spec/*.rs'
	take_module "add the power sequence" spec/sequence
	take "parse the device tree" "$(about spec/dt/mod.rs | sed '1s/^From/Go from/')" spec/dt
	take_module "switch supplies and pins" board
	take_module "run the power sequence" controller

	add_abi
	take "add the driver" \
		"panel-lvds has one mode and no power sequence. Register a driver that keeps a panel's sequence,
drives its backlight converter and offers a mode for each film and video rate.

It takes any panel that the device tree describes in full. The next patches add known models." \
		interface models/mod.rs

	names=$(sed -nE "s/$model_row/\\1/p" "$staged/models/mod.rs")
	for name in $names; do
		take_module "add the $(tr a-z_ A-Z- <<<"$name")" "models/$name"
	done

	take "add KUnit tests" \
		"Test the mode solver, the power sequence, the device-tree parser and the wrappers. The figures
are transcribed from the datasheets, not taken from the models." \
		tests abstractions/kunit.rs .kunitconfig Kconfig Makefile
	diff -rq "$staged" "$driver" >&2 || die "the patches do not add up to the driver"
}

cover_letter() {
	cat <<-END
		drm/panel: add a Rust driver for LVDS TV panels

		Television panels accept a window of timings, and a wrong order of their
		supplies, video and backlight destroys them. panel-lvds has one mode and
		no power sequence. This series adds a driver that keeps the sequence,
		drives the panel's backlight converter, and offers a mode for each film
		and video rate.

		The binding comes first. Then come the C helpers and a patch for each
		wrapper, which together hold the unsafe code; the logic, which knows
		nothing of the kernel; the driver; the models; the KUnit tests; and the
		manual. Each patch builds by itself.

		It is not ready to be merged, for three reasons:

		- The wrappers are private. The driver runs bindgen itself and calls C
		  through its own abstractions/. A driver must not use bindings, so
		  these belong in rust/kernel/, each reviewed by its subsystem. They also
		  carry code for older kernels, which would go.

		- The binding has delays and limits as properties, and a generic
		  compatible. Device-tree maintainers ask that a panel's own compatible
		  imply them.

		- Nothing has been tested on hardware. The driver has run in QEMU only.
		  The power sequences of all models but the V315B5-LE3 are assumed,
		  because the drawings of their datasheets were not available.

		The patches have no sign-off, and the MAINTAINERS entry says Orphan.
		tvpanel, the tool that the manual speaks of, is not part of the series.
	END
}

# An earlier series would be applied along with this one. Other files stay.
remove_earlier_series() {
	local file

	for file in "$output"/0*; do
		[[ ! -f $file || $(tail -n 2 "$file") != "$signature" ]] || rm "$file"
	done

	# Earlier versions wrote these without the signature.
	rm -f "$output/0002-drm-panel-add-a-driver-for-LVDS-TV-panels.patch" \
		"$output/0003-Documentation-gpu-describe-the-LVDS-TV-panel-driver.patch"
}

write_patches() {
	local author

	author=$(git var GIT_AUTHOR_IDENT 2>/dev/null || git -C "$TOP" var GIT_AUTHOR_IDENT 2>/dev/null) ||
		die "a patch needs an author; set git's user.name and user.email"
	mkdir "$scratch/tree"
	cp --parents "${edited[@]}" "$scratch/tree"
	cd "$scratch/tree" || exit

	# The user's hooks, signing and diff options have no place in this repository.
	unset GIT_DIR GIT_WORK_TREE GIT_INDEX_FILE
	export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1
	git init -q --template= --initial-branch=series
	git config user.name "${author% <*}"
	author=${author#*<}
	git config user.email "${author%>*}"

	undo
	commit Base Base
	git tag base
	add_binding
	commit "dt-bindings: display: panel: add LVDS TV panels" \
		"Television panels accept a window of timings, and need their supplies, video and backlight
switched in a timed order. panel-lvds can describe neither."
	commit_driver
	add_manual
	commit "Documentation: gpu: describe the LVDS TV panel driver" \
		"Say how to wire a panel, describe it and bring it up, and how the driver keeps its rules."

	remove_earlier_series
	git config branch.series.description "$(cover_letter)"
	git format-patch -q --cover-letter --cover-from-description=subject --signature="$signature" \
		-o "$output" base..series

	# "git am" and build systems take each *.patch, and stop at one that changes nothing.
	mv "$output"/0000-cover-letter.{patch,txt}
	say "Wrote a cover letter and $(git rev-list --count base..series) patches to $output."
}
