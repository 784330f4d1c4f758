// SPDX-License-Identifier: GPL-2.0

//! Rockchip's LVDS transmitters.

use super::*;

pub(super) const RK3288: Entry = Entry {
    host: Host {
        name: "Rockchip RK3288",
        driver: "rockchip/rockchip_lvds.c",
        compatibles: &["rockchip,rk3288-lvds"],
        any_endpoint: true,
        pairing: Pairing::Property("rockchip,output", "duallvds"),
        mapping_from: MappingFrom::Node,
        // rockchip_lvds_bind() forgets the panel and replaces the functions of the panel's bridge.
        order: LvdsOrder::Never,
        needs: &[
            Output("rockchip,output"),
            Property("rockchip,grf"),
            Clock("pclk_lvds"),
            Engine("rockchip,display-subsystem"),
        ],
        ..USUAL
    },
    controller: Some(&controllers::RK3288_VOP),
    run: true,
    parts: Parts {
        engine: &["ports"],
        ..parts(&["reg", "clocks"], Input::SoughtFromEach)
    },
    ..READ
};

pub(super) const PX30: Entry = Entry {
    host: Host {
        name: "Rockchip PX30",
        compatibles: &["rockchip,px30-lvds"],
        pairing: Pairing::Never,
        needs: &[
            Output("rockchip,output"),
            Property("rockchip,grf"),
            Phy("dphy"),
            Engine("rockchip,display-subsystem"),
        ],
        ..RK3288.host
    },
    controller: Some(&controllers::PX30_VOP),
    run: true,
    parts: Parts {
        own: &["phys"],
        ..RK3288.parts
    },
    ..READ
};

pub(super) const RK3288_7_2: Entry = Entry {
    host: Host {
        order: LvdsOrder::Kept,
        ..RK3288.host
    },
    ..RK3288
};

pub(super) const PX30_7_2: Entry = Entry {
    host: Host {
        order: LvdsOrder::Kept,
        ..PX30.host
    },
    ..PX30
};
