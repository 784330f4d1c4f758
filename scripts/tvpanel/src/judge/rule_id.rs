// SPDX-License-Identifier: GPL-2.0

//! The rules, each with its name and its meaning in a report.

macro_rules! rules {
    ($($id:ident: $name:literal, $meaning:literal;)*) => {
        /// One of the rules that the judge knows.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum RuleId {
            $($id,)*
        }

        impl RuleId {
            /// The rule's name and its meaning.
            pub(super) fn words(self) -> (&'static str, &'static str) {
                match self {
                    $(Self::$id => ($name, $meaning),)*
                }
            }

            pub(super) fn named(name: &str) -> Option<Self> {
                match name {
                    $($name => Some(Self::$id),)*
                    _ => None,
                }
            }
        }
    };
}

rules! {
    T2: "T2", "VCC on to LVDS valid";
    T3: "T3", "LVDS stopped to VCC off";
    T4: "T4", "VCC off to on";
    T5: "T5", "LVDS valid to backlight on";
    T6: "T6", "backlight off to LVDS stopped";
    T7: "T7", "VCC, option pins, then LVDS";
    T8: "T8", "LVDS, option pins, VCC off";
    LvdsVcc: "LVDS-VCC", "LVDS and lamp only with VCC";
    Pause: "pause", "LVDS paused with VCC on";
    Rails: "rails", "supplies on, and off reversed";
    T1: "T1", "VCC switched to any signal";
    T2Min: "T2-min", "VCC on to LVDS valid";
    T3Min: "T3-min", "LVDS stopped to VCC off";
    Hold: "hold", "VCC on to reset released";
    Wake: "wake", "reset released to LVDS valid";
    Reset: "reset", "reset held as VCC switches";
    Ton: "Ton", "VBL on to BLON on";
    Ton1: "Ton1", "BLON off to on";
    Toff: "Toff", "BLON off to VBL off";
    Tpwm: "TPWM", "VBL to PWM, and PWM to BLON";
    OrderOn: "order-on", "VBL, PWM, BLON";
    OrderOff: "order-off", "BLON, PWM, VBL";
    Settle: "settle", "BLON on to a change of duty";
    Dimming: "dimming", "PWM frequency";
    Duty: "duty", "PWM duty while running";
    VccLevel: "VCC-level", "where VCC rests while on";
    VccDip: "VCC-dip", "least VCC while on";
    VccPeak: "VCC-peak", "greatest VCC";
    VccRise: "VCC-rise", "VCC from 10 to 90 % (T1)";
    VblLevel: "VBL-level", "where VBL rests while on";
    VblDip: "VBL-dip", "least VBL while on";
    VblPeak: "VBL-peak", "greatest VBL";
    VblRise: "VBL-rise", "VBL from 10 to 90 %";
    V33Level: "V33", "where V33V rests while on";
    VaaLevel: "VAA", "where VAA rests while on";
    VrefLevel: "VREF", "where VREF rests while on";
    VglLevel: "VGL", "where -VGL rests while on";
    VghLevel: "VGH", "where VGH rests while on";
}
