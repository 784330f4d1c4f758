#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The driver in a kernel tree, built in by GCC with O= and without modules.

# shellcheck source=tests/ship/lib.sh
. "$(dirname "$0")/lib.sh"

tree=$kept/linux build=$kept/build
driver=drivers/gpu/drm/panel/lvds_tv
cross=aarch64-linux-gnu-
tools=(-C "$tree" ARCH=arm64 "CROSS_COMPILE=$cross")
timing='panel-timing { clock-frequency = <75442000>;
	hactive = <1366>; hfront-porch = <60>; hsync-len = <30>; hback-porch = <104>;
	vactive = <768>; vfront-porch = <3>; vsync-len = <4>; vback-porch = <31>; };'

kmake() {
	make "${tools[@]}" O="$build" -j"$(nproc)" "$@"
}

compile() {
	rm -f "$build/arch/arm64/boot/Image"
	kept_kernel
	cat "$tree/$driver/.kunitconfig" "$TOP/tests/kernels/built-in.config" >wanted.config
	configure "$build" "$work/wanted.config" "${tools[@]}"
	grep -x '# CONFIG_MODULES is not set' "$build/.config"
	kmake -s Image 2>&1 | tee warnings
	silent sed -n '/lvds_tv/p' warnings
	silent find "$tree/$driver" -name '*.o' -o -name '*_generated.rs'
}

# boot TREE ARGUMENTS: there is no root file system, so the kernel ends by panicking.
boot() {
	timeout 300 qemu-system-aarch64 -M virt -cpu cortex-a53 -m 256 -nographic -nic none \
		-no-reboot -icount shift=0,sleep=off -kernel "$build/arch/arm64/boot/Image" -dtb "$1" \
		-append "kunit.enable=0 cma=32M rootdelay=2 oops=panic panic=-1 panic_on_warn=1 $2" |
		tr -d '\r'
}

fbcon() {
	dtc -q -o board.dtb "$TOP/tests/ship/in-tree.dts"
	boot board.dtb 'tp_printk trace_event=gpio_value,regulator:*,pwm_apply' >console
	grep 'Console: switching to colour frame buffer device 170x48' console
	grep -E 'Kernel panic.*(No working init found|Unable to mount root)' console

	# tp_printk has "[time] event: ...", where the trace file has "task [cpu] flags time: event: ...".
	sed -nE 's/^\[ *([0-9.]+)\] ((gpio|regulator|pwm)_[a-z_]+: .*)/kernel-1 [000] ..... \1: \2/p' \
		console >trace
	tvpanel trace board.dtb trace --map vcc=regulator:vcc --map vbl=regulator:vbl --map pwm=pwm:0.0 \
		--map blon=gpio:515 --map sellvds=gpio:516 --map lvds=gpio:517 | tee verdict
	for rule in T2 T5 Ton order-on; do
		grep -E "^ *$rule .* kept$" verdict
	done
}

# init_at PROPERTIES: when the kernel, with fbcon on such a panel, is ready to start init, in ms.
init_at() {
	echo "/include/ \"$TOP/tests/ship/in-tree.dts\" &{/panel} { $1 };" | dtc -q -o timed.dtb -
	boot timed.dtb '' >timed
	grep -q 'Console: switching to colour frame buffer device 170x48' timed || die "no fbcon"
	sed -nE 's/^\[ *([0-9.]+)\] Waiting 2 sec before mounting root.*/\1/p' timed |
		awk '{ print $1 * 1000; found = 1 } END { exit !found }'
}

# Against mainline's panel-lvds, which waits for nothing.
boot_time() {
	local ours theirs

	ours=$(init_at 'power-off-at-boot-ms = <500>;')
	theirs=$(init_at 'compatible = "panel-lvds"; width-mm = <698>; height-mm = <392>; '"$timing")
	echo "init at $ours ms, and at $theirs ms with panel-lvds"
	awk "BEGIN { exit !($ours - $theirs <= 20) }"
}

# panel-lvds is built in too, and this node has all that it needs.
wins_the_node() {
	init_at 'compatible = "innolux,v315b5-le3", "panel-lvds"; width-mm = <698>; height-mm = <392>;
		no-such-property; '"$timing"
	grep 'panel_lvds_tv panel: no-such-property: is not read' timed
	silent sed -n '/has taken the panel/p' timed
}

binding() {
	# Not in parallel: its style checker then warns that it cannot reach make 4.3's job server.
	silent make -s "${tools[@]}" O="$build" DT_SCHEMA_FILES=panel-lvds-tv.yaml dt_binding_check
	test -s "$build/Documentation/devicetree/bindings/display/panel/panel-lvds-tv.example.dtb"
}

rustdoc() {
	kmake rustdoc
	test -s "$build/Documentation/output/rust/rustdoc/kernel/index.html"
}

say "==> Building a kernel with the driver in it"
check build compile
check fbcon fbcon
check boot-time boot_time
check wins-the-node wins_the_node
check dt_binding_check binding
check rustdoc rustdoc
all_passed
