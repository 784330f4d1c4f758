// SPDX-License-Identifier: GPL-2.0

//! A device tree that can be changed.

use std::fmt::{self, Display, Write};

use tvpanel::tree::{self, Tree, TreeNode};

#[derive(Clone, Debug, PartialEq)]
pub struct Node {
    pub name: String,
    pub properties: Vec<(String, Vec<u8>)>,
    pub children: Vec<Node>,
}

impl Node {
    /// The root of a compiled tree.
    pub fn parse(blob: &[u8]) -> Self {
        let tree = Tree::parse(blob).unwrap();
        let root = Self::copy(tree.nodes().next().unwrap());

        root
    }

    fn copy(node: TreeNode<'_>) -> Self {
        let properties = node
            .properties()
            .map(|(name, value)| (name.into(), value.into()));

        Self {
            name: node.name().into(),
            properties: properties.collect(),
            children: node.children().map(Self::copy).collect(),
        }
    }

    pub fn get(&self, name: &str) -> Option<&[u8]> {
        let found = self.properties.iter().find(|property| property.0 == name);

        found.map(|property| &property.1[..])
    }

    pub fn cells(&self, name: &str) -> Vec<u32> {
        tree::cells(self.get(name).unwrap_or_default()).collect()
    }

    pub fn strings(&self, name: &str) -> Vec<&str> {
        let text = std::str::from_utf8(self.get(name).unwrap_or_default()).unwrap();

        text.split_terminator('\0').collect()
    }

    pub fn remove(&mut self, name: &str) {
        self.properties.retain(|property| property.0 != name);
    }

    fn set(&mut self, name: &str, value: Vec<u8>) {
        self.remove(name);
        self.properties.push((name.into(), value));
    }

    pub fn set_cells(&mut self, name: &str, cells: &[u32]) {
        self.set(
            name,
            cells.iter().flat_map(|cell| cell.to_be_bytes()).collect(),
        );
    }

    pub fn set_strings(&mut self, name: &str, strings: &[&str]) {
        self.set(name, (strings.join("\0") + "\0").into_bytes());
    }

    /// Whether it is one of the nodes that a list of phandles names.
    pub fn is_among(&self, phandles: &[u32]) -> bool {
        self.cells("phandle")
            .iter()
            .any(|own| phandles.contains(own))
    }

    /// The node at this path below it.
    pub fn at(&mut self, path: &str) -> &mut Node {
        path.split('/').skip(1).fold(self, |node, name| {
            let found = node.children.iter_mut().find(|child| child.name == name);

            found.unwrap_or_else(|| panic!("no node {path}"))
        })
    }

    /// It and every node below it, each with its path from here.
    pub fn all(&self) -> Vec<(String, &Node)> {
        let below = self.children.iter().flat_map(|child| {
            let nodes = child.all().into_iter();

            nodes.map(|(path, node)| (format!("/{}{path}", child.name), node))
        });

        [(String::new(), self)].into_iter().chain(below).collect()
    }

    /// The compiled tree that has it as its root.
    pub fn compile(&self) -> Vec<u8> {
        bench::boot::compile(&format!("/dts-v1/; / {self}"))
    }
}

/// Its source, from the opening brace.
impl Display for Node {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_char('{')?;
        for (name, value) in &self.properties {
            write!(out, "{name} = [")?;
            value
                .iter()
                .try_for_each(|byte| write!(out, "{byte:02x}"))?;
            out.write_str("];")?;
        }
        for child in &self.children {
            write!(out, "\n{} {child}", child.name)?;
        }
        out.write_str("};")
    }
}
