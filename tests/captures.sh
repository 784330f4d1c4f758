#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Usage: captures.sh TVPANEL
#
# Time "tvpanel trace" and sigrok-cli on a logic analyser's CSV and on an
# oscilloscope's, of 250 MiB each. Fail if tvpanel takes 64 MiB of memory, or more
# than half of sigrok-cli's time. The times are the processor's, and the least of
# three runs, so other work on the machine hardly moves them.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../scripts/lib.sh"

tvpanel=${1:?usage: $0 TVPANEL}
work=$(mktemp -d "$CACHE/captures.XXXXXX")
trap 'rm -rf "$work"' EXIT
status=0

# write logic|scope: a row each microsecond. VCC is on at 100 ms, LVDS at 130 and the lamp at 700.
write() {
	awk -v kind="$1" 'BEGIN {
		print "Time [s],vcc,lvds,backlight"
		for (us = 0; size < 250 * 1024 * 1024; us++) {
			lvds = us >= 130000
			lamp = us >= 700000
			if (kind == "logic") {
				row = sprintf("%.6f,%d,%d,%d", us / 1e6, us >= 100000, lvds, lamp)
			} else {
				vcc = us < 95500 ? 0 : us < 100500 ? (us - 95500) * 12 / 5000 : 12
				row = sprintf("%.6f,%.2f,%.2f,%.2f", us / 1e6, vcc + (rand() - 0.5) / 5,
					3.3 * lvds + (rand() - 0.5) / 5, 3.3 * lamp + (rand() - 0.5) / 5)
			}
			size += length(row) + 1
			print row
		}
	}' >"$work/capture.csv"
}

# measure COMMAND...: print its seconds and its MiB, and keep its output.
measure() {
	rm -f "$work/times"
	for _ in 1 2 3; do
		command time -a -o "$work/times" -f '%U %S %M' "$@" >"$work/output" || die "$1 failed"
	done
	awk 'NR == 1 || $1 + $2 < time { time = $1 + $2 } $3 > kib { kib = $3 }
		END { print time, kib / 1024 }' "$work/times"
}

echo "A CSV of 250 MiB   tvpanel, s     MiB   sigrok-cli, s     MiB   share of its time"
for kind in logic:3l scope:3a; do
	write "${kind%:*}"
	ours=$(measure "$tvpanel" trace v315h1-p02 "$work/capture.csv")
	grep -qE '^T5 .* 570 ms  kept' "$work/output" || die "tvpanel misread the capture"
	theirs=$(measure sigrok-cli -I "csv:column_formats=t,${kind#*:}" -i "$work/capture.csv" -O null)
	awk '{
		printf "%-19s%10.2f%8.1f%16.2f%8.1f%18.0f %%\n", $1, $2, $3, $4, $5, 100 * $2 / $4
		exit $3 >= 64 || $2 > $4 / 2
	}' <<<"${kind%:*} $ours $theirs" || status=1
done
((status == 0)) || die "tvpanel is over 64 MiB, or over half of sigrok-cli's time"
