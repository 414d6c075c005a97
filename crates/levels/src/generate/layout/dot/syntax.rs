//! Reads DOT into its nodes and edges, each with the attributes that Graphviz would give it.
//!
//! This is our own parser since `graphviz-rust` lacks parts of the grammar, such as `a -- b, c`, and
//! knows nothing of defaults, strict graphs or limits.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use itertools::Itertools;

use super::tokens::{Token, Tokens};
use crate::generate::layout::LayoutError;
use crate::graph::RoomGraph;

const DEEPEST_SUBGRAPH: usize = 32;
/// The most edges in a file. `{a b} -- {c d}` counts as four.
const MOST_EDGES: usize = 20_000;
/// The most different attribute names in a file. Graphviz itself has under 200.
const MOST_KEYS: usize = 200;

/// An attribute's value. It is shared, because one default can apply to many nodes or edges.
pub(super) type Attributes = BTreeMap<Rc<str>, Rc<str>>;

/// A node's place in [`Dot::nodes`].
pub(super) type NodeIndex = usize;

pub(super) struct Node {
    pub name: String,
    pub attributes: Attributes,
}

pub(super) struct Edge {
    pub from: NodeIndex,
    pub to: NodeIndex,
    pub attributes: Attributes,
}

#[derive(Default)]
pub(super) struct Dot {
    pub is_directed: bool,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// The name of each attribute that the graph or a subgraph sets.
    pub graph_keys: Vec<Rc<str>>,
    pub warnings: Vec<String>,
}

/// The graph or a subgraph. A subgraph that is opened again by name keeps all of this.
#[derive(Default)]
struct Scope {
    node_defaults: Attributes,
    edge_defaults: Attributes,
    nodes: BTreeSet<NodeIndex>,
    named_subgraphs: BTreeMap<String, Scope>,
}

/// Identifies an edge. Two statements with the same key describe the same edge.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct EdgeKey {
    ends: [NodeIndex; 2],
    key: Option<Rc<str>>,
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    dot: Dot,
    is_strict: bool,
    scope: Scope,
    /// The scopes around `scope`, outermost first.
    outer: Vec<Scope>,
    /// Each node's index, by its name. Nodes past the limit are listed too, so that the error can count them.
    node_indices: BTreeMap<String, NodeIndex>,
    edge_indices: BTreeMap<EdgeKey, usize>,
    edges_stated: usize,
    keys: BTreeSet<Rc<str>>,
}

pub(super) fn parse(text: &str) -> Result<Dot, LayoutError> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let mut tokens = Tokens::new(&text)?;
    let is_strict = tokens.accept(Token::Keyword("strict"))?;
    let is_directed = tokens.accept(Token::Keyword("digraph"))?;
    if !is_directed && !tokens.accept(Token::Keyword("graph"))? {
        return Err(tokens.unexpected());
    }
    tokens.name()?;
    let mut parser = Parser {
        tokens,
        dot: Dot { is_directed, ..Dot::default() },
        is_strict,
        scope: Scope::default(),
        outer: Vec::new(),
        node_indices: BTreeMap::new(),
        edge_indices: BTreeMap::new(),
        edges_stated: 0,
        keys: BTreeSet::new(),
    };
    parser.block()?;
    let Parser { mut tokens, mut dot, node_indices, .. } = parser;
    LayoutError::check_rooms(node_indices.len())?;
    tokens.accept(Token::Mark(';'))?;
    if tokens.next != Token::End {
        dot.warnings.push("only its first graph is used, and the text after it is not".to_owned());
    }
    dot.warnings.extend(tokens.warnings);
    Ok(dot)
}

impl Parser<'_> {
    fn block(&mut self) -> Result<(), LayoutError> {
        self.tokens.expect('{')?;
        while !self.tokens.accept(Token::Mark('}'))? {
            if !self.tokens.accept(Token::Mark(';'))? {
                self.statement()?;
            }
        }
        Ok(())
    }

    fn statement(&mut self) -> Result<(), LayoutError> {
        if let Token::Keyword(kind @ ("node" | "edge" | "graph")) = self.tokens.next {
            self.tokens.accept(Token::Keyword(kind))?;
            if self.tokens.next != Token::Mark('[') {
                return Err(self.tokens.unexpected());
            }
            let attributes = self.attributes()?;
            match kind {
                "node" => self.scope.node_defaults.extend(attributes),
                "edge" => self.scope.edge_defaults.extend(attributes),
                _ => self.dot.graph_keys.extend(attributes.into_keys()),
            }
            return Ok(());
        }
        let name = self.tokens.name()?;
        if let Some(key) = &name
            && self.tokens.accept(Token::Mark('='))?
        {
            self.dot.graph_keys.push(key.as_str().into());
            return self.tokens.expect_name().map(drop);
        }
        let is_node_list = name.is_some();
        let mut chain = vec![self.edge_end(name)?];
        while self.tokens.accept(Token::Edge)? {
            let name = self.tokens.name()?;
            chain.push(self.edge_end(name)?);
        }
        let attributes = self.attributes()?;
        if let ([nodes], true) = (&chain[..], is_node_list) {
            for &node in nodes {
                self.dot.nodes[node].attributes.extend(attributes.clone());
            }
        }
        for (tails, heads) in chain.iter().tuple_windows() {
            for (&from, &to) in tails.iter().cartesian_product(heads) {
                self.add_edge(from, to, &attributes)?;
            }
        }
        Ok(())
    }

    /// Reads one end of an edge. That is a list of nodes which begins with `first`, or a subgraph if there is
    /// no `first`.
    fn edge_end(&mut self, first: Option<String>) -> Result<BTreeSet<NodeIndex>, LayoutError> {
        let Some(mut name) = first else { return self.subgraph() };
        let mut nodes: BTreeSet<NodeIndex> = BTreeSet::new();
        loop {
            nodes.extend(self.add_node(name));
            // Ports are skipped. A port says only where on a node an edge is drawn.
            while self.tokens.accept(Token::Mark(':'))? {
                self.tokens.expect_name()?;
            }
            if !self.tokens.accept(Token::Mark(','))? {
                return Ok(nodes);
            }
            name = self.tokens.expect_name()?;
        }
    }

    fn subgraph(&mut self) -> Result<BTreeSet<NodeIndex>, LayoutError> {
        if self.outer.len() == DEEPEST_SUBGRAPH {
            let cause = format!("subgraphs are nested too deep; the limit is {DEEPEST_SUBGRAPH}");
            return Err(self.tokens.fault(&cause));
        }
        let has_keyword = self.tokens.accept(Token::Keyword("subgraph"))?;
        let name = if has_keyword { self.tokens.name()? } else { None };
        let known = name.as_ref().and_then(|name| self.scope.named_subgraphs.remove(name));
        self.outer.push(std::mem::replace(&mut self.scope, known.unwrap_or_default()));
        self.block()?;
        let inner = std::mem::replace(&mut self.scope, self.outer.pop().unwrap_or_default());
        let nodes = inner.nodes.clone();
        self.scope.nodes.extend(&nodes);
        self.scope.named_subgraphs.extend(name.map(|name| (name, inner)));
        Ok(nodes)
    }

    /// Reads any number of attribute lists in square brackets.
    fn attributes(&mut self) -> Result<Attributes, LayoutError> {
        let mut attributes = Attributes::new();
        while self.tokens.accept(Token::Mark('['))? {
            while !self.tokens.accept(Token::Mark(']'))? {
                let key: Rc<str> = self.tokens.expect_name()?.into();
                self.tokens.expect('=')?;
                attributes.insert(key.clone(), self.tokens.expect_name()?.trim().into());
                _ = self.tokens.accept(Token::Mark(','))?
                    || self.tokens.accept(Token::Mark(';'))?;
                if self.keys.insert(key) && self.keys.len() > MOST_KEYS {
                    return Err(LayoutError::Limit(format!("{MOST_KEYS} different attributes")));
                }
            }
        }
        Ok(attributes)
    }

    fn defaults(&self, of: fn(&Scope) -> &Attributes) -> Attributes {
        self.outer.iter().chain([&self.scope]).flat_map(|scope| of(scope).clone()).collect()
    }

    /// `None` for a node past the limit, which is only counted.
    fn add_node(&mut self, name: String) -> Option<NodeIndex> {
        let count = self.node_indices.len();
        let index = *self.node_indices.entry(name.clone()).or_insert(count);
        if index >= RoomGraph::MAX_ROOMS.into() {
            return None;
        } else if index == count {
            let attributes = self.defaults(|scope| &scope.node_defaults);
            self.dot.nodes.push(Node { name, attributes });
        }
        self.scope.nodes.insert(index);
        Some(index)
    }

    fn add_edge(
        &mut self,
        from: NodeIndex,
        to: NodeIndex,
        stated: &Attributes,
    ) -> Result<(), LayoutError> {
        self.edges_stated += 1;
        if self.edges_stated > MOST_EDGES {
            return Err(LayoutError::Limit(format!("{MOST_EDGES} edges")));
        }
        let ends = if self.dot.is_directed { [from, to] } else { [from.min(to), from.max(to)] };
        let key = stated.get("key").filter(|_| !self.is_strict).cloned();
        let mut index = self.dot.edges.len();
        if self.is_strict || key.is_some() {
            index = *self.edge_indices.entry(EdgeKey { ends, key }).or_insert(index);
        }
        if index == self.dot.edges.len() {
            let attributes = self.defaults(|scope| &scope.edge_defaults);
            self.dot.edges.push(Edge { from, to, attributes });
        }
        self.dot.edges[index].attributes.extend(stated.clone());
        Ok(())
    }
}
