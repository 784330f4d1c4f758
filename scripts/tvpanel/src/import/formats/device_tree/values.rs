// SPDX-License-Identifier: GPL-2.0

//! Reads a node's compiled values with the labels and macros that its source had.

use crate::{
    export::dts::Port,
    import::{formats::allwinner::Settings, fragment, write::BOARD},
    tree::{
        graph::{EVEN, ODD},
        Tree, TreeNode,
    },
};
use std::collections::HashMap;

/// No property that is carried over has more cells than this.
const MAX_CELLS: usize = 64;

/// What a tree keeps of its source.
pub(super) struct Values<'a> {
    macros: &'a [String],
    /// The label of each path, in a tree that has kept its labels.
    labels: HashMap<&'a [u8], &'a str>,
    /// The board's label that an overlay needs at each `path:property:offset`.
    fixups: HashMap<&'a [u8], &'a str>,
}

/// The properties of one node.
#[derive(Clone, Copy)]
pub(super) struct Properties<'a> {
    pub node: TreeNode<'a>,
    values: &'a Values<'a>,
}

impl<'a> Values<'a> {
    pub fn new(tree: &'a Tree<'a>, macros: &'a [String]) -> Self {
        let places = |list: &'static str| {
            let lists = tree.nodes().filter(move |node| node.name() == list);
            let labels = lists.flat_map(TreeNode::properties).filter(|(label, _)| {
                label
                    .bytes()
                    .all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
            });
            let places = labels.flat_map(|(label, places)| {
                places
                    .split(|&byte| byte == 0)
                    .map(move |place| (place, label))
            });
            places.collect()
        };
        Values {
            macros,
            labels: places("__symbols__"),
            fixups: places("__fixups__"),
        }
    }

    pub fn of(&'a self, node: TreeNode<'a>) -> Properties<'a> {
        Properties { node, values: self }
    }
}

impl<'a> Properties<'a> {
    /// Those of another node in the same tree.
    pub fn at(self, node: TreeNode<'a>) -> Properties<'a> {
        self.values.of(node)
    }

    fn macro_text(self, cell: u32) -> Option<&'a str> {
        fragment::macro_text(self.values.macros, cell)
    }

    /// The first macro in a property whose value is not known.
    pub fn unknown(self, name: &str) -> Option<&'a str> {
        self.node
            .cells(name)
            .into_iter()
            .find_map(|cell| self.macro_text(cell))
    }

    /// The cells of a property, unless one is a macro that is not known.
    pub fn numbers(self, name: &str) -> Result<Vec<u32>, String> {
        match self.unknown(name) {
            Some(text) => Err(format!(
                "{name} is {text}, which is defined elsewhere; put its number in"
            )),
            None => Ok(self.node.cells(name)),
        }
    }

    /// The first `N` cells of a property, or nothing if it is absent.
    pub fn array<const N: usize>(self, name: &str) -> Result<Option<[u32; N]>, String> {
        match self.numbers(name)?.first_chunk() {
            None if self.node.has(name) => Err(format!("{name} is too short; give {N} cells")),
            cells => Ok(cells.copied()),
        }
    }

    /// The entry of `table` that a property holds, by the name of its macro or by its number.
    pub fn choice<T: Copy>(self, name: &str, table: &[(&str, u32, T)]) -> Option<T> {
        let (text, number) = (self.unknown(name), self.node.cell(name));
        let mut entries = table.iter();
        Some(
            entries
                .find(|entry| text == Some(entry.0) || number == Some(entry.1))?
                .2,
        )
    }

    fn fixup(self, name: &str, place: usize) -> Option<&'a str> {
        let key = format!("{}:{name}:{}", self.node.path(), 4 * place);
        self.values.fixups.get(key.as_bytes()).copied()
    }

    /// The node's label. That of an overlay's fragment is its target's.
    pub fn label(self) -> Option<&'a str> {
        let target = self
            .node
            .parent()
            .and_then(|parent| self.at(parent).fixup("target", 0));
        target.or(self.values.labels.get(self.node.path().as_bytes()).copied())
    }

    /// The node that a phandle of this node's points to.
    ///
    /// A number that was pasted from another tree may be one that `dtc` gave a label in this node.
    fn target(self, phandle: u32) -> Option<TreeNode<'a>> {
        let target = self.node.tree().by_phandle(phandle);
        target.filter(|target| target.ancestry().all(|above| above != self.node))
    }

    /// The phandle at `place` in a property as source text, if it is known what that points to.
    fn reference(self, name: &str, place: usize, phandle: u32) -> Option<String> {
        if let Some(label) = self.fixup(name, place) {
            return Some(format!("&{label}"));
        }
        let target = self.target(phandle)?;
        let path = target.path();
        match self.at(target).label() {
            Some(label) => Some(format!("&{label}")),
            None => (!path.contains("__overlay__")).then(|| format!("&{{{path}}}")),
        }
    }

    /// One of the node's ports.
    pub fn port(self, port: TreeNode<'a>) -> Port {
        let endpoint = port
            .child_named("endpoint")
            .map(|endpoint| self.at(endpoint));
        let name = "remote-endpoint";
        Port {
            mark: [ODD, EVEN].into_iter().find(|mark| port.has(mark)),
            label: endpoint.and_then(Properties::label).map(String::from),
            remote: endpoint.and_then(|end| end.reference(name, 0, end.node.cell(name)?)),
        }
    }

    fn word(self, cell: u32) -> String {
        self.macro_text(cell).map_or(cell.to_string(), String::from)
    }

    /// The entries of a list of phandles, each as the words of its source.
    ///
    /// `count` is the property in which a provider says how many cells follow its phandle.
    pub fn entries(self, name: &str, count: Option<&str>) -> Vec<Vec<String>> {
        let cells = self.node.cells(name);
        if cells.len() > MAX_CELLS {
            return vec![vec![BOARD.into()]];
        }
        let is_known = |at: usize| self.reference(name, at, cells[at]).is_some();
        let (mut entries, mut at) = (Vec::new(), 0);
        while at < cells.len() {
            let left = cells.len() - at;
            let stated = count.map_or(Some(0), |count| self.target(cells[at])?.cell(count));
            // A provider that is defined elsewhere does not say. Pins and PWMs take 2 or 3 cells.
            let repeats = |&length: &usize| {
                left % length == 0
                    && (at..cells.len())
                        .step_by(length)
                        .all(|next| is_known(next) == is_known(at))
            };
            let by_fixup = (1..left).find(|length| self.fixup(name, at + length).is_some());
            let length = stated
                .map(|arguments| (arguments as usize).saturating_add(1))
                .or(by_fixup)
                .or([3, 4].into_iter().find(repeats));
            // Where the entry's end is not known, any of its cells may be another phandle.
            let provider = self.reference(name, at, cells[at]);
            let provider = provider.filter(|_| length.is_some() || left < 3);
            let end = at + length.unwrap_or(left).min(left);
            let arguments = cells[at + 1..end].iter().map(|&cell| self.word(cell));
            entries.push(
                [provider.unwrap_or(BOARD.into())]
                    .into_iter()
                    .chain(arguments)
                    .collect(),
            );
            at = end;
        }
        entries
    }

    /// A property's value as source text.
    pub fn source(self, name: &str) -> String {
        let ends = |endings: &[&str]| endings.iter().any(|end| name.ends_with(end));
        let entries = if ends(&["label", "-names", "-mapping"]) {
            return strings(self.node.bytes(name).unwrap_or_default());
        } else if name == "pwms" {
            self.entries(name, Some("#pwm-cells"))
        } else if ends(&["-gpios", "-gpio"]) {
            self.entries(name, Some("#gpio-cells"))
        } else if name.starts_with("pinctrl-") || ends(&["-supply", "backlight", "-bus"]) {
            self.entries(name, None)
        } else {
            let cells = self.node.cells(name).into_iter().take(MAX_CELLS);
            let words: Vec<_> = cells.map(|cell| self.word(cell)).collect();
            Vec::from_iter((!words.is_empty()).then_some(words))
        };
        let entries: Vec<_> = entries
            .iter()
            .map(|words| format!("<{}>", words.join(" ")))
            .collect();
        entries.join(", ")
    }
}

/// A list of strings as source text, in which all but printable ASCII is escaped.
fn strings(bytes: &[u8]) -> String {
    let list = bytes
        .strip_suffix(&[0])
        .unwrap_or(bytes)
        .split(|&byte| byte == 0);
    let quoted: Vec<_> = list
        .map(|text| format!("\"{}\"", text.escape_ascii()))
        .collect();
    quoted.join(", ").replace("\\'", "'")
}

impl Settings for Properties<'_> {
    fn number(&self, name: &str) -> Result<Option<u32>, String> {
        match (&self.numbers(name)?[..], self.node.bytes(name)) {
            (_, None | Some([])) => Ok(None),
            (&[number], Some([_, _, _, _])) => Ok(Some(number)),
            _ => Err(format!("{name} is not one number; correct it")),
        }
    }

    fn text(&self, name: &str) -> Option<String> {
        match self.node.bytes(name)? {
            [] | [0] => None,
            bytes @ [b' '..=b'~', ..] => Some(strings(&bytes[..bytes.len().min(80)])),
            _ => {
                let cells = self.node.cells(name);
                let provider = self.reference(name, 0, *cells.first()?);
                let words = cells.iter().take(8).skip(provider.iter().len());
                let words: Vec<_> = provider
                    .into_iter()
                    .chain(words.map(|&cell| self.word(cell)))
                    .collect();
                Some(format!("<{}>", words.join(" ")))
            }
        }
    }
}
