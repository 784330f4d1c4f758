#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Usage: TVPANEL=path/to/tvpanel bindings.sh
#
# Check the device-tree binding with the kernel's own "make dt_binding_check",
# hold it and the driver's parser to the nodes of bindings/cases.txt, and apply
# each overlay to its board.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../scripts/lib.sh"

export LC_ALL=C.UTF-8 PYTHONDONTWRITEBYTECODE=1

[ -x "${TVPANEL:-}" ] || die "set TVPANEL to the path of the tvpanel binary"
TVPANEL=$(realpath "$TVPANEL")
for tool in dt-doc-validate dt-mk-schema dt-validate yamllint; do
	command -v "$tool" >/dev/null || die "$tool is missing; run scripts/setup.sh test"
done

data=$TOP/tests/bindings
bindings=Documentation/devicetree/bindings
ours=display/panel/panel-lvds-tv.yaml

source=$("$TOP/scripts/kernel-source.sh")
key=$({
	echo "$source"
	dt-validate --version
	cd "$source"
	find "$bindings" -type f -print0 | sort -z | xargs -0 sha256sum
} | digest)

# All in $kernel depends on the kernel alone, but for the copy of our schema and
# what make derives from it. $work is new on each run.
kernel=$CACHE/bindings/$key
work=$kernel/work
schema=$kernel/build/$bindings/processed-schema.json

# check NAME COMMAND...: passes if the command succeeds and prints nothing. The
# device-tree tools exit with 0 whatever they find.
check() {
	local name=$1 output
	shift

	if output=$("$@" 2>&1) && [ -z "$output" ]; then
		echo "ok $name"
	else
		echo "FAIL $name"
		echo "    ${output//$'\n'/$'\n'    }"
		touch "$work/failed"
	fi
}

# A tree of links to the source, with bindings of its own that can take ours.
mirror_kernel() {
	local tree=$kernel/tree

	rm -rf "$kernel"
	mkdir -p "$tree/Documentation/devicetree"
	find "$source" -mindepth 1 -maxdepth 1 ! -name Documentation -exec ln -st "$tree" {} +
	cp -rL "$source/$bindings" "$tree/$bindings"
	rm -f "$tree/$bindings/$ours"
	dt-mk-schema -j -o "$kernel/schema.new" "$tree/$bindings"
	mv "$kernel/schema.new" "$kernel/schema.json"
}

binding_check() {
	cp "$TOP/dt-bindings/panel-lvds-tv.yaml" "$kernel/tree/$bindings/$ours" &&
		rm -rf "${kernel:?}/build/Documentation" &&
		MAKEFLAGS='' make -s -C "$kernel/tree" O="$kernel/build" ARCH=arm64 CONFIG_DTC=y \
			DT_MK_SCHEMA="python3 $kernel/mk-schema.py $kernel/schema.json $kernel/tree/$bindings/$ours" \
			DT_SCHEMA_FILES="$ours" DT_CHECKER_FLAGS=-m dt_binding_check || return
	[ -s "$kernel/build/$bindings/${ours%.yaml}.example.dtb" ] || echo "no example was built"
}

# compile SOURCE OUTPUT INCLUDE-DIRECTORY [DTC-OPTION...]: as Kbuild does.
compile() {
	gcc -E -nostdinc -undef -D__DTS__ -x assembler-with-cpp -o "$2.dts" \
		-I "$source/scripts/dtc/include-prefixes" -I "$3" "$1" &&
		"$kernel/build/scripts/dtc/dtc" -b 0 -i "$3" -O dtb -o "$2" "${@:4}" "$2.dts"
}

# complaints SCHEMA DTB: what dt-validate finds, one line each.
complaints() {
	dt-validate -m -s "$1" --json-output "$2.json" "$2" 2>"$2.log" || {
		cat "$2.log" >&2
		return 1
	}
	python3 "$data/complaints.py" "$2.json" | cut -f 2- | sort -u
}

# overlay NAME BOARD: apply the overlay to that board of arch/arm64/boot/dts.
overlay() {
	local name=$1 board=$source/arch/arm64/boot/dts/$2.dts
	local base=$work/$1.base.dtb dtbo=$work/$1.dtbo merged=$work/$1.dtb before

	[[ $name != *-rpi-os ]] || board=$data/rpi-os.dts
	compile "$board" "$base" "$(dirname "$board")" -@ -q &&
		compile "$TOP/dt-bindings/overlays/$name.dtso" "$dtbo" "$(dirname "$board")" &&
		"$kernel/build/scripts/dtc/fdtoverlay" -i "$base" -o "$merged" "$dtbo" || return

	before=$kernel/board-$(digest <"$base")-$(digest <"$data/complaints.py")
	if [ ! -f "$before" ]; then
		complaints "$kernel/schema.json" "$base" >"$before.new" && mv "$before.new" "$before" || return
	fi
	complaints "$schema" "$merged" >"$merged.complaints" || return
	sort "$before" "$data/kernel-gaps.txt" | comm -13 - "$merged.complaints"
}

# driver_takes DTB
driver_takes() {
	local output

	output=$("$TVPANEL" check "$1" 2>&1) || echo "tvpanel check exits with $?: $output"
}

# Mainline's 6.18 does not describe the AM62's transmitter, as the manual says.
lacks_oldi() {
	grep -qx 'VERSION = 6' "$source/Makefile" &&
		! grep -q 'oldi0:' "$source/arch/arm64/boot/dts/ti/k3-am62-main.dtsi"
}

# does_not_apply NAME BOARD
does_not_apply() {
	[[ $(overlay "$@" 2>&1) == *FDT_ERR_NOTFOUND* ]] || echo "no label was missed"
}

# bus_is_on DTB: the display connector's I2C bus on a Raspberry Pi 4, and the controller behind it.
bus_is_on() {
	local label

	for label in i2c0if i2c0mux; do
		[ "$(fdtget "$1" "$(fdtget "$1" /__symbols__ "$label")" status)" = okay ] || echo "$label is off"
	done
}

boards() {
	local file name board

	for file in "$@"; do
		name=$(basename "$file" .dtso)
		case $name in
		bcm2711-rpi-4-b-*) board=broadcom/bcm2711-rpi-4-b ;;
		imx8mp-evk-*) board=freescale/imx8mp-evk ;;
		k3-am625-beagleplay-*) board=ti/k3-am625-beagleplay ;;
		stm32mp257f-ev1-*) board=st/stm32mp257f-ev1 ;;
		*) board=no-board-is-listed-for-$name ;;
		esac
		if [[ $name == k3-am625-* ]] && lacks_oldi; then
			check "overlay/$name/is-refused" does_not_apply "$name" "$board"
			continue
		fi
		check "overlay/$name" overlay "$name" "$board"
		check "overlay/$name/tvpanel" driver_takes "$work/$name.dtb"
		[[ $name != *-rpi-os ]] || check "overlay/$name/i2c" bus_is_on "$work/$name.dtb"
	done
}

cases() {
	grep -v '^\(#\|$\)' "$data/cases.txt"
}

validate_cases() {
	local name blame node

	mkdir "$work/cases"
	while read -r name blame node; do
		printf '#include "board.dtsi"\n%s\n' "$node" >"$work/cases/$name"
		compile "$work/cases/$name" "$work/cases/$name.dtb" "$data" -q || return
	done < <(cases)
	dt-validate -l "$ours" -s "$schema" --json-output "$work/cases.json" "$work/cases" \
		2>"$work/cases.log" || {
		cat "$work/cases.log"
		return 1
	}
	python3 "$data/complaints.py" "$work/cases.json" >"$work/cases.complaints"
}

# verdicts NAME BLAME: the schema and the driver both take a node, or both refuse
# it and name the property.
verdicts() {
	local dtb=$work/cases/$1.dtb found status=0

	found=$(awk -F '\t' -v file="$1.dtb" '$1 == file { print $2 }' "$work/cases.complaints") || return
	if [ "$2" = - ]; then
		echo "$found"
		driver_takes "$dtb"
		return
	fi

	# Of a property that is forbidden outright, dt-validate gives only the value.
	grep -qE "$2|False schema" <<<"$found" ||
		echo "the schema does not blame $2: ${found:-it takes the node}"

	# A neutral file name, lest the pattern match the case's own.
	cp "$dtb" "$work/case.dtb"
	found=$(cd "$work" && "$TVPANEL" check case.dtb 2>&1) || status=$?
	((status == 1)) && grep -qE "$2" <<<"$found" ||
		echo "tvpanel check does not blame $2, and exits with $status: $found"
}

lock bindings
[ -f "$kernel/schema.json" ] ||
	step "Reading the kernel's bindings, about 2 minutes" mirror_kernel
rm -rf "$work"
mkdir "$work"
cp "$data/mk-schema.py" "$kernel/"

check dt_binding_check binding_check

# Validating a board is slow, so they go side by side.
pids=()
for file in "$TOP"/dt-bindings/overlays/*.dtso; do
	boards "$file" >"$work/$(basename "$file").result" &
	pids+=($!)
done

check cases validate_cases
while read -r name blame _; do
	check "case/$name" verdicts "$name" "$blame" </dev/null
done < <(cases)

for pid in "${pids[@]}"; do
	wait "$pid"
done
cat "$work"/*.result

[ ! -e "$work/failed" ]
