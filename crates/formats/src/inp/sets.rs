//! The node sets, element sets and surfaces of an Abaqus deck.

use std::collections::{BTreeSet, HashMap};

use super::deck::{Block, Line};
use super::elements::Element;
use super::{Scope, resolve, same};
use crate::collect::Member;
use crate::error::{ReadError, Result, excerpt};
use crate::text::whole;

pub(super) const NODES: &str = "node";
pub(super) const ELEMENTS: &str = "element";
const SURFACE: &str = "surface";

#[derive(Clone, Default)]
pub(super) struct Set {
    /// As first spelled.
    pub name: String,
    pub nodes: BTreeSet<usize>,
    /// Each by its scope and number.
    pub elements: BTreeSet<(usize, i64)>,
    pub lines: BTreeSet<[usize; 2]>,
}

impl Set {
    pub(super) fn members(&self, scopes: &[Scope<'_>]) -> Vec<Member> {
        let nodes = self.nodes.iter().copied().map(Member::Node);
        let lines = self.lines.iter().copied().map(Member::Line);
        nodes.chain(lines).chain(self.elements(scopes).map(|element| element.member)).collect()
    }

    fn elements<'a>(&'a self, scopes: &'a [Scope<'_>]) -> impl Iterator<Item = &'a Element> {
        self.elements.iter().map(|(scope, label)| &scopes[*scope].elements[label])
    }

    fn extend(&mut self, other: &Self) {
        self.nodes.extend(&other.nodes);
        self.elements.extend(&other.elements);
        self.lines.extend(&other.lines);
    }
}

impl Scope<'_> {
    pub(super) fn set_mut(&mut self, kind: &'static str, name: &str) -> &mut Set {
        let empty = || Set { name: name.into(), ..Set::default() };
        self.sets.entry((kind, name.to_uppercase())).or_insert_with(empty)
    }
}

pub(super) fn read(scopes: &mut [Scope<'_>], own: usize) -> Result<()> {
    for block in scopes[own].blocks.clone() {
        let (kind, name) = match block.keyword.as_str() {
            "NSET" => (NODES, block.require("NSET")?),
            "ELSET" => (ELEMENTS, block.require("ELSET")?),
            "SURFACE" => (SURFACE, block.require("NAME")?),
            _ => continue,
        };
        let set = members(scopes, own, block, kind).map_err(|error| block.line.blame(error))?;
        scopes[own].set_mut(kind, name).extend(&set);
    }
    Ok(())
}

fn members(scopes: &[Scope<'_>], own: usize, block: &Block, kind: &'static str) -> Result<Set> {
    let scope = match block.get("INSTANCE") {
        Some(name) => scopes.iter().position(|scope| same(scope.name, name)).ok_or_else(|| {
            ReadError::malformed(format!("there is no instance `{}`", excerpt(name)))
        })?,
        None => own,
    };
    let mut finder = Finder { scopes, scope, set: Set::default() };
    if let (NODES, Some(name)) = (kind, block.get("ELSET")) {
        let elements = finder.apart(ELEMENTS, name)?;
        finder.set.nodes.extend(elements.elements(scopes).flat_map(|element| &element.nodes));
    }
    let surface = block.get("TYPE").unwrap_or("ELEMENT").to_uppercase();
    for line in &block.data {
        let fields = line.fields();
        let added = match (kind, surface.as_str(), &fields[..]) {
            (_, _, []) => Ok(()),
            (SURFACE, _, names) if block.get("COMBINE").is_some_and(|how| same(how, "UNION")) => {
                names.iter().try_for_each(|name| finder.add(SURFACE, name))
            }
            (SURFACE, ..) if block.get("COMBINE").or(block.get("CROP")).is_some() => Ok(()),
            (SURFACE, "ELEMENT", [elements, face @ ..]) => {
                finder.add_faces(elements, face.first().copied())
            }
            (SURFACE, "NODE", [nodes, ..]) => finder.add(NODES, nodes),
            (SURFACE, ..) => Ok(()),
            _ if block.get("GENERATE").is_some() => finder.add_range(kind, line),
            _ => fields
                .iter()
                .filter(|field| !field.is_empty())
                .try_for_each(|f| finder.add(kind, f)),
        };
        added.map_err(|error| line.blame(error))?;
    }
    Ok(finder.set)
}

/// Gathers a set from labels that are relative to a scope.
struct Finder<'a> {
    scopes: &'a [Scope<'a>],
    scope: usize,
    set: Set,
}

impl Finder<'_> {
    /// Adds the node or element with this number, or the set with this name.
    fn add(&mut self, kind: &'static str, field: &str) -> Result<()> {
        let (index, label) = resolve(self.scopes, self.scope, field);
        let scope = &self.scopes[index];
        let by_number = label.parse().ok().and_then(|number| match kind {
            NODES => scope.nodes.get(&number).map(|&node| self.set.nodes.insert(node)),
            SURFACE => None,
            _ => scope.elements.get(&number).map(|_| self.set.elements.insert((index, number))),
        });
        let by_name =
            || scope.sets.get(&(kind, label.to_uppercase())).map(|set| self.set.extend(set));
        by_number.map(drop).or_else(by_name).ok_or_else(|| {
            ReadError::malformed(format!(
                "there is no {kind} or earlier {kind} set `{}`",
                excerpt(field)
            ))
        })
    }

    /// What [`add`](Self::add) would add.
    fn apart(&self, kind: &'static str, field: &str) -> Result<Set> {
        let mut finder = Finder { set: Set::default(), ..*self };
        finder.add(kind, field).map(|()| finder.set)
    }

    /// Adds those of a first, a last and a step that exist.
    fn add_range(&mut self, kind: &str, line: &Line) -> Result<()> {
        const WHAT: &str = "a first number, a last and a step";
        let numbers = line.numbers(WHAT)?.into_iter().map(|number| whole(number, WHAT));
        let (first, last, step) = match numbers.collect::<Result<Vec<_>>>()?[..] {
            [first, last] if first <= last => (first, last, 1),
            [first, last, step @ (0..)] if first <= last => (first, last, step.max(1)),
            _ => return Err(ReadError::expected(WHAT, &line.text)),
        };
        let (scope, is_in_step) =
            (&self.scopes[self.scope], |label: i64| (label - first) % step == 0);
        if kind == NODES {
            let nodes = scope.nodes.range(first..=last).filter(|node| is_in_step(*node.0));
            self.set.nodes.extend(nodes.map(|node| node.1));
        } else {
            let labels = scope.elements.range(first..=last).map(|element| *element.0);
            self.set.elements.extend(labels.filter(|&l| is_in_step(l)).map(|l| (self.scope, l)));
        }
        Ok(())
    }

    /// Adds one side, `S1` to `S4`, of some elements, or with no `face` their sides on the boundary.
    fn add_faces(&mut self, elements: &str, face: Option<&str>) -> Result<()> {
        let elements = self.apart(ELEMENTS, elements)?;
        let Some(face) = face else {
            let mut uses = HashMap::new();
            let all = self.scopes.iter().flat_map(|scope| scope.elements.values());
            all.flat_map(sides).for_each(|side| *uses.entry(side).or_insert(0) += 1);
            let own = elements.elements(self.scopes).flat_map(sides);
            self.set.lines.extend(own.filter(|side| uses[side] == 1));
            return Ok(());
        };
        // The two faces of a shell or a beam are no side.
        if ["SPOS", "SNEG"].iter().any(|&whole| same(whole, face)) {
            self.set.extend(&elements);
            return Ok(());
        }
        let number = face.strip_prefix(['S', 's', 'E', 'e']).and_then(|n| n.parse::<usize>().ok());
        for element in elements.elements(self.scopes) {
            let side = number.and_then(|number| sides(element).nth(number.checked_sub(1)?));
            self.set
                .lines
                .insert(side.ok_or_else(|| ReadError::expected("a side of the element", face))?);
        }
        Ok(())
    }
}

/// The sides of a cell in Abaqus's order, each with its ends sorted.
fn sides(element: &Element) -> impl Iterator<Item = [usize; 2]> {
    let corners = &element.nodes[..element.corners];
    corners.iter().zip(corners.iter().cycle().skip(1)).map(|(&a, &b)| [a.min(b), a.max(b)])
}
