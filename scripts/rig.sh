#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Usage: rig.sh [FLAVOUR] [tvpanel|kunit]
#
# Build all that the bench boots for one kernel of kernel.sh, and print its
# directory. "tvpanel" adds that tool, and "kunit" also adds the driver with its
# KUnit suites, built by Clippy. The flavour "desktop" gets Weston and Kodi.
# $MODULE names a panel_lvds_tv.ko to use instead of building one.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

flavour=${1:-default}
kernel=$("$TOP/scripts/kernel.sh" "$flavour")
arch=arm64 image=Image
if grep -qx CONFIG_ARM=y "$kernel/.config"; then
	arch=arm image=zImage
fi
tools=$("$TOP/scripts/guest.sh" "$arch")
init=$("$TOP/scripts/cross.sh" "$arch" guest)

objects=$kernel/external-$CHECKOUT
rig=$objects/rig${MODULE:+-$(digest <"$MODULE")}
root=$rig/root
lock "rig-$flavour"
rm -rf "$root"
mkdir -p "$root/modules"

# build NAME DIRECTORY MODULE [VARIABLE...]: put a module into the image as NAME.ko.
build() {
	local name=$1 directory=$2 module=$3
	shift 3

	mkdir -p "$objects/$name"
	step "Building $name ($flavour)" "$kernel/kmake" -j"$(nproc)" M="$directory" \
		MO="$objects/$name" KRUSTFLAGS=-Dwarnings KCFLAGS=-Werror "$@" modules
	cp "$objects/$name/$module.ko" "$root/modules/$name.ko"
}

if [ -n "${MODULE:-}" ]; then
	cp "$MODULE" "$root/modules/panel_lvds_tv.ko"
else
	build panel_lvds_tv "$TOP" panel_lvds_tv
fi
if [ "${2:-}" = kunit ]; then
	build panel_lvds_tv_kunit "$TOP" panel_lvds_tv CONFIG_DRM_PANEL_LVDS_TV_KUNIT_TEST=y CLIPPY=1
fi
build bench_fixture "$TOP/tests/fixture" bench_fixture
cp "$objects/bench_fixture/bench_kms.ko" "$root/modules"

(cd "$kernel" && sed 's/\.o$/.ko/' modules.order | xargs cp -t "$root/modules")
# Debug information would fill the guest's memory, and slow every boot.
if grep -qx CONFIG_DEBUG_INFO=y "$kernel/.config"; then
	"llvm-strip$LLVM_SUFFIX" --strip-debug "$root"/modules/*.ko
fi
cp "$init" "$root/init"
initramfs_of "$root" >"$rig/base.cpio"
cat "$rig/base.cpio" "$tools" >"$rig/tools.cpio"
if [ -n "${2:-}" ]; then
	tvpanel=$("$TOP/scripts/cross.sh" "$arch" tvpanel)
	install -D "$tvpanel" "$rig/tool/usr/bin/tvpanel"
	initramfs_of "$rig/tool" >>"$rig/tools.cpio"
fi
if [ "$flavour" = desktop ]; then
	programs=$("$TOP/scripts/desktop.sh")
	ln -sf "$programs"/*.cpio "$rig"
fi
ln -sf "$kernel/arch/$arch/boot/$image" "$rig/image"
ln -sf "$kernel/.config" "$rig/config"
ln -sfn "$kernel/source" "$rig/source"
echo "$rig"
