// SPDX-License-Identifier: GPL-2.0

//! The arithmetic that stands in for 64-bit division.

use proof::spec::units::{div, Decimal, Instant, Millis};
use proptest::prelude::*;

use crate::inputs::{cases, number};

fn wide() -> impl Strategy<Value = u64> {
    (prop_oneof![any::<u64>(), Just(u64::MAX)], 0..=64u32)
        .prop_map(|(bits, shift)| bits.checked_shr(shift).unwrap_or(0))
}

fn saturate(value: u64) -> u32 {
    value.try_into().unwrap_or(u32::MAX)
}

proptest! {
    #![proptest_config(cases(50_000))]

    #[test]
    fn div_divides_or_saturates(dividend in wide(), divisor in wide()) {
        let quotient = dividend.checked_div(divisor).map_or(u32::MAX, saturate);

        prop_assert_eq!(div(dividend, divisor), quotient);
    }

    #[test]
    fn div_is_exact_around_a_multiple(quotient in number(), divisor in number()) {
        let divisor = u64::from(divisor.max(1));
        let product = u64::from(quotient) * divisor;

        prop_assert_eq!(div(product, divisor), quotient);
        prop_assert_eq!(div(product + divisor - 1, divisor), quotient);
        prop_assert_eq!(div(product.saturating_sub(1), divisor), quotient.saturating_sub(1));
    }

    #[test]
    fn instants_saturate(a in wide(), b in wide(), ms in number()) {
        let sum = u128::from(a) + u128::from(ms) * 1_000_000;

        prop_assert_eq!((Instant(a) + Millis(ms)).0, sum.try_into().unwrap_or(u64::MAX));
        prop_assert_eq!(Instant(a).since(Instant(b)).0, saturate(a.saturating_sub(b) / 1000));
    }

    #[test]
    fn decimals_lose_only_trailing_zeros(value in number(), places in 0..=9usize) {
        let digits = format!("{value:0width$}", width = places + 1);
        let (whole, fraction) = digits.split_at(digits.len() - places);
        let text = format!("{whole}.{}", fraction.trim_end_matches('0'));

        prop_assert_eq!(Decimal(value, places as u32).to_string(), text.trim_end_matches('.'));
    }
}
