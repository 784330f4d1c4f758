#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Usage: docs.sh DIRECTORY
#
# Build the manual as HTML. Any warning is an error.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

exec sphinx-build -q -W -n -C -D project=panel-lvds-tv -D highlight_language=none \
	"$TOP/Documentation" "${1:?usage: $0 DIRECTORY}"
