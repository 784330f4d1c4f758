// SPDX-License-Identifier: GPL-2.0

//! Turns a node's compiled values back into source text, with its labels and macros.

use crate::{
    export::dts::Port,
    import::fragment::FIRST_MACRO,
    tree::{
        graph::{self, EVEN, ODD},
        Tree, TreeNode,
    },
};
use std::collections::HashMap;

/// Writes values as source text.
pub(super) struct Writer<'a> {
    tree: &'a Tree<'a>,
    macros: &'a [String],
    /// The label of each path, in a tree that has kept its labels.
    labels: HashMap<&'a [u8], &'a str>,
}

impl<'a> Writer<'a> {
    pub fn new(tree: &'a Tree<'a>, macros: &'a [String]) -> Self {
        let symbols = tree.nodes().filter(|node| node.name() == "__symbols__");
        let labels = symbols
            .flat_map(TreeNode::properties)
            .map(|(label, path)| (path, label))
            .collect();
        Writer {
            tree,
            macros,
            labels,
        }
    }

    pub fn macro_text(&self, cell: u32) -> Option<&'a String> {
        self.macros.get(cell.checked_sub(FIRST_MACRO)? as usize)
    }

    fn label(&self, node: TreeNode<'a>) -> Option<String> {
        let label = self.labels.get(format!("{}\0", node.path()).as_bytes())?;
        Some(label.escape_debug().to_string())
    }

    fn reference(&self, node: TreeNode<'a>) -> String {
        self.label(node)
            .map_or(format!("&{{{}}}", node.path()), |label| format!("&{label}"))
    }

    pub fn port(&self, port: TreeNode<'a>) -> Port {
        let endpoint = port.child_named("endpoint");
        Port {
            mark: [ODD, EVEN].into_iter().find(|mark| port.has(mark)),
            label: endpoint.and_then(|endpoint| self.label(endpoint)),
            remote: endpoint
                .and_then(graph::remote)
                .map(|remote| self.reference(remote)),
        }
    }

    pub fn value(&self, node: TreeNode<'a>, name: &str) -> String {
        if ["label", "-names", "-mapping"]
            .iter()
            .any(|end| name.ends_with(end))
        {
            let strings: Vec<_> = node.strings(name).map(|text| format!("{text:?}")).collect();
            return strings.join(", ");
        }
        let points = name.starts_with("pinctrl-")
            || ["-supply", "-gpios", "-gpio", "pwms", "backlight", "-bus"]
                .iter()
                .any(|end| name.ends_with(end));
        let count = if name == "pwms" {
            "#pwm-cells"
        } else if name.contains("-gpio") {
            "#gpio-cells"
        } else {
            ""
        };
        let mut arguments = 0;
        let mut cell = |cell: u32| match self
            .tree
            .by_phandle(cell)
            .filter(|_| points && arguments == 0)
        {
            Some(target) => {
                // A controller that is defined elsewhere does not say how many cells it takes.
                arguments = if count.is_empty() {
                    0
                } else {
                    target.cell(count).unwrap_or(u32::MAX)
                };
                self.reference(target)
            }
            None => {
                arguments = arguments.saturating_sub(1);
                self.macro_text(cell).cloned().unwrap_or(cell.to_string())
            }
        };
        let cells: Vec<_> = node
            .cells(name)
            .into_iter()
            .take(32)
            .map(&mut cell)
            .collect();
        if cells.is_empty() {
            String::new()
        } else {
            format!("<{}>", cells.join(" "))
        }
    }
}
