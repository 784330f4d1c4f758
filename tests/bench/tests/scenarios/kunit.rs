// SPDX-License-Identifier: GPL-2.0

//! The KUnit suites, which run as the module that holds them loads.

use super::*;

#[test]
fn every_suite_passes() {
    // Linux 6.18 builds the `kernel` crate's own suites in.
    let boot = Boot::new([]).argument("kunit.enable=1 kunit.autorun=1 kunit.filter_glob=lvds_tv_*");
    let run = boot.run_bare("insmod panel_lvds_tv_kunit");

    assert_eq!(run.logged("not ok "), [""; 0]);
    assert_eq!(run.logged("# SKIP"), [""; 0]);
    for suite in ["solver", "sequence", "dt", "abstractions"] {
        let totals = run.logged(&format!("# lvds_tv_{suite}: pass:"));

        assert!(
            totals.len() == 1 && totals[0].contains(" fail:0 skip:0"),
            "{suite}: {totals:?}"
        );
        println!("{}", totals[0]);
    }
}
