// SPDX-License-Identifier: GPL-2.0

//! The names that programs written for a released library use, each passed on to today's.
//!
//! An enum is re-exported, and so gives no warning: a type alias cannot import its variants.

#![allow(deprecated)]

/// Declares deprecated items with one note. Each has the path that it stands for after its `=`.
macro_rules! forward {
    ($note:literal;) => {};
    ($note:literal; type $name:ident $(<$a:lifetime>)? = $to:ty; $($rest:tt)*) => {
        #[deprecated = $note]
        pub type $name $(<$a>)? = $to;
        forward!($note; $($rest)*);
    };
    ($note:literal; const $name:ident: $type:ty = $to:path; $($rest:tt)*) => {
        #[deprecated = $note]
        pub const $name: $type = $to;
        forward!($note; $($rest)*);
    };
    ($note:literal;
        fn $name:ident $(<$a:lifetime>)? ($($input:ident: $type:ty),*) -> $output:ty = $to:path;
        $($rest:tt)*
    ) => {
        #[deprecated = $note]
        pub fn $name $(<$a>)? ($($input: $type),*) -> $output {
            $to($($input),*)
        }
        forward!($note; $($rest)*);
    };
}

#[deprecated = "use export::dts"]
pub mod dts {
    use crate::{
        export::dts,
        panel::timing::{figures, Timing},
        spec::{model::Model, timing::Mode},
    };

    forward! { "moved to export::dts";
        type Port = dts::Port;
        fn node(model: &Model) -> String = dts::node;
    }
    forward! { "internal to tvpanel";
        fn ports(ports: &[Port]) -> String = dts::ports;
        fn usual_ports(links: u32) -> Vec<Port> = dts::usual_ports;
    }

    #[deprecated = "print a panel::timing::Timing"]
    pub fn timing(mode: &Mode) -> String {
        Timing::exact(figures(mode)).to_string()
    }
}

#[deprecated = "use panel"]
pub mod foreign {
    use crate::{
        panel::{self, foreign},
        tree::{Node, Tree},
    };

    pub use panel::Kind;

    forward! { "moved to panel";
        fn choose<'a>(tree: &'a Tree<'a>, candidates: &[Node<'a>], path: Option<&str>)
            -> Result<Node<'a>, String> = panel::choose;
        fn preferred<'a>(tree: &'a Tree<'a>) -> Vec<Node<'a>> = panel::preferred;
    }
    forward! { "internal to tvpanel";
        type Figures = panel::Figures;
        const NONE_FOUND: &str = panel::NONE_FOUND;
        fn nodes<'a>(tree: &'a Tree<'a>) -> Vec<Node<'a>> = foreign::nodes;
        fn timing_node(node: Node<'_>) -> Option<Node<'_>> = panel::timing_node;
    }

    pub mod simple {
        use crate::{panel::simple, tree::Node};

        forward! { "internal to tvpanel";
            type Simple = simple::Simple;
            fn of(node: Node<'_>) -> Option<&'static Simple> = simple::of;
        }
    }
}

#[deprecated = "internal to tvpanel"]
pub mod graph {
    use crate::tree::{graph, Node};

    forward! { "internal to tvpanel";
        const EVEN: &str = graph::EVEN;
        const MAX_LINKS: usize = graph::MAX_LINKS;
        const ODD: &str = graph::ODD;
        fn device(endpoint: Node<'_>) -> Node<'_> = graph::device;
        fn endpoints(device: Node<'_>, port: u32) -> impl Iterator<Item = Node<'_>>
            = graph::endpoints;
        fn far_end(near: Node<'_>, port: u32) -> Option<Node<'_>> = graph::far_end;
        fn feeds(panel: Node<'_>) -> Vec<Node<'_>> = graph::feeds;
        fn holder(panel: Node<'_>) -> Option<Node<'_>> = graph::holder;
        fn number(node: Node<'_>) -> u32 = graph::number;
        fn port_number(endpoint: Node<'_>) -> u32 = graph::port_number;
        fn ports(device: Node<'_>) -> impl Iterator<Item = Node<'_>> = graph::ports;
        fn remote(endpoint: Node<'_>) -> Option<Node<'_>> = graph::remote;
    }
}

#[deprecated = "use tree::dtc"]
pub mod source {
    use crate::tree::{dtc, Tree};
    use std::path::Path;

    forward! { "moved to tree::dtc";
        fn apply(base: &[u8], overlay: &[u8]) -> Result<Vec<u8>, String> = dtc::apply;
    }
    forward! { "use tree::dtc::compiled";
        fn compile(text: &str, directory: &Path) -> Result<Vec<u8>, String> = dtc::compile;
        fn compiled(bytes: &[u8], directory: &Path) -> Result<Vec<u8>, String> = dtc::compiled;
    }
    forward! { "internal to tvpanel";
        fn is_overlay(tree: &Tree<'_>) -> bool = dtc::is_overlay;
    }
}

#[deprecated = "use export::svg"]
pub mod svg {
    use crate::{capture::Timeline, export::svg, judge::Report};

    forward! { "moved to export::svg";
        fn render(timeline: &Timeline, report: &Report, title: &str) -> String = svg::render;
    }
}

#[deprecated = "use capture"]
pub mod timeline {
    use crate::capture;

    pub use capture::{Level, Signal};

    forward! { "moved to capture";
        type Change = capture::Change;
        type Timeline = capture::Timeline;
    }
}

#[deprecated = "use panel::timing"]
pub mod timing {
    use crate::{panel::timing, spec::timing::Mode};

    forward! { "moved to panel::timing";
        const LEVELS: [&str; 5] = timing::LEVELS;
        const NAMES: [&str; 9] = timing::NAMES;
        fn figures(mode: &Mode) -> [u32; 9] = timing::figures;
    }
    forward! { "use panel::timing::Timing";
        type Timing = timing::Timing;
    }
}

#[deprecated = "use export::vcd"]
pub mod vcd {
    use crate::{capture::Timeline, export::vcd};

    forward! { "moved to export::vcd";
        fn write(timeline: &Timeline) -> String = vcd::write;
    }
}
