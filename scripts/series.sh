# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Sourced by scripts that define die(): the series of Linux that the driver takes.

# The oldest comes first.
SERIES=$(sed -n 's/^lvds-tv-series := //p' "$(dirname "$(realpath "${BASH_SOURCE[0]}")")/../Kbuild") ||
	die "this script needs the project's Kbuild, one directory above it"

# series_of TREE
series_of() {
	sed -n 's/^\(VERSION\|PATCHLEVEL\) = //p' "$1/Makefile" | tr '\n' . | cut -d. -f1,2
}

# is_too_new SERIES
is_too_new() {
	! printf '%s\n' "$1" "${SERIES##* }" | sort -CV
}

# require_series SERIES: one of ours, or the one that $LVDS_TV_TRY names.
require_series() {
	local refusal="panel_lvds_tv supports Linux ${SERIES// /, }, not $1"

	[[ -z $1 || " $SERIES ${LVDS_TV_TRY:-} " != *" $1 "* ]] || return 0
	! is_too_new "$1" || refusal+="; to try it anyway, set LVDS_TV_TRY=$1"
	die "$refusal"
}
