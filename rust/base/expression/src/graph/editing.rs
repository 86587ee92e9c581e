//! The changes that an editor or a script makes to a graph. Each is refused whole or made whole.

use std::collections::BTreeMap;

use super::kinds::find;
use super::{Input, Link, Node, NodeKind, Nodes};
use crate::mistake::unknown;
use crate::{Mistake, PortKind};

impl Nodes {
    /// With an empty `name` it makes one up. Returns the name.
    pub fn add(&mut self, kinds: &[NodeKind], kind: &str, name: &str) -> Result<String, Mistake> {
        let kind = find(kinds, kind).map_err(Mistake::new)?;
        let own = kind
            .ports
            .iter()
            .filter(|(_, port)| port.default.is_some_and(|it| it != port.start));
        let mut inputs =
            Vec::from_iter(own.map(|(name, port)| (name.clone(), Input::Number(port.start))));
        if kind.name == "expression" {
            inputs.push(("formula".into(), Input::Text("a + b".into())));
        }
        let name = if name.is_empty() {
            self.free_name(&kind.name)
        } else {
            name.into()
        };
        self.insert(
            &name,
            Node {
                kind: kind.name.clone(),
                inputs,
            },
        )?;
        Ok(name)
    }

    /// The inputs that read it go back to their defaults.
    pub fn remove(&mut self, name: &str) -> Result<(), Mistake> {
        self.get(name)?;
        self.0.remove(name);
        self.relink(|source| (source != name).then(|| source.into()));
        Ok(())
    }

    pub fn rename(&mut self, old: &str, new: &str) -> Result<(), Mistake> {
        let node = self.get(old)?.clone();
        if old != new {
            self.insert(new, node)?;
            self.0.remove(old);
            self.relink(|source| Some(if source == old { new } else { source }.into()));
        }
        Ok(())
    }

    /// `None` gives the input its default back.
    pub fn set(
        &mut self,
        kinds: &[NodeKind],
        name: &str,
        port: &str,
        input: Option<Input>,
    ) -> Result<(), Mistake> {
        let mut node = self.get(name)?.clone();
        node.inputs.retain(|(other, _)| other != port);
        // An input that a subgraph has lost can still be cleared.
        if input.is_some() || node == *self.get(name)? {
            let within = |cause| Mistake::in_node(name, cause);
            let kind = find(kinds, &node.kind).map_err(within)?;
            let port_kind = kind.port(port).map_err(within)?.kind;
            if let Some(input) = input {
                let input = self.checked(kinds, name, port_kind, input);
                node.inputs.push((
                    port.into(),
                    input.map_err(|it| within(format!("{port} {it}")))?,
                ));
            }
            node.inputs
                .sort_by_key(|(name, _)| kind.ports.iter().position(|port| port.0 == *name));
        }
        self.0.insert(name.into(), node);
        Ok(())
    }

    /// The nodes of these names, with only the links between them.
    pub fn part(&self, names: &[String]) -> Result<Self, Mistake> {
        let copy = |name: &String| Ok((name.clone(), self.get(name)?.clone()));
        let mut part = Self(names.iter().map(copy).collect::<Result<_, Mistake>>()?);
        part.relink(|source| names.iter().find(|name| *name == source).cloned());
        Ok(part)
    }

    /// Adds `others`, under new names where theirs are taken. Gives each one's old and new name.
    pub fn paste(&mut self, mut others: Self) -> Result<BTreeMap<String, String>, Mistake> {
        let (mut whole, mut names) = (self.clone(), BTreeMap::new());
        for (name, node) in &others.0 {
            let new = if whole.0.contains_key(name) {
                whole.free_name(name)
            } else {
                name.clone()
            };
            whole.insert(&new, node.clone())?;
            names.insert(name.clone(), new);
        }
        others.relink(|source| names.get(source).cloned());
        whole.0.extend(
            others
                .0
                .into_iter()
                .map(|(name, node)| (names[&name].clone(), node)),
        );
        *self = whole;
        Ok(names)
    }

    fn checked(
        &self,
        kinds: &[NodeKind],
        node: &str,
        port: PortKind,
        input: Input,
    ) -> Result<Input, String> {
        match (port, input) {
            (PortKind::Choice(choices), Input::Text(text)) if !choices().contains(&&*text) => {
                Err(format!("has an {}", unknown("choice", &text, choices())))
            }
            (PortKind::Choice(_) | PortKind::Text, text @ Input::Text(_)) => Ok(text),
            (PortKind::Choice(_) | PortKind::Text, _) => Err("must be a text".into()),
            (_, Input::Text(_)) => Err("must be a number".into()),
            (_, Input::Number(number)) if !number.is_finite() => {
                Err("must be a finite number".into())
            }
            (_, number @ Input::Number(_)) => Ok(number),
            (
                _,
                Input::Link(Link {
                    node: source,
                    output,
                }),
            ) => {
                let refusal = |cause: String| format!("cannot read {source}: {cause}");
                let kind = &self.get(&source).map_err(|it| refusal(it.cause))?.kind;
                let outputs = &find(kinds, kind).map_err(refusal)?.outputs;
                let wanted = output
                    .as_ref()
                    .or(outputs.first().filter(|_| outputs.len() == 1));
                match wanted {
                    _ if self.depends_on(&source, node) => {
                        Err(refusal("that would make a loop".into()))
                    }
                    _ if outputs.is_empty() => Err(refusal("it has no output".into())),
                    None => Err(refusal(format!("add .{}", outputs.join(" or .")))),
                    Some(name) if !outputs.contains(name) => Err(refusal(unknown(
                        "output",
                        name,
                        outputs.iter().map(String::as_str),
                    ))),
                    // A subgraph may gain outputs, so a link to one always says which it means.
                    Some(name) => {
                        let is_plain = outputs.len() == 1 && super::kinds::is_built_in(kind);
                        let output = (!is_plain).then(|| name.clone());
                        Ok(Input::Link(Link {
                            node: source,
                            output,
                        }))
                    }
                }
            }
        }
    }

    /// Gives each link the source that `new` names, and drops those for which it names none.
    fn relink(&mut self, new: impl Fn(&str) -> Option<String>) {
        for node in self.0.values_mut() {
            node.inputs.retain_mut(|(_, input)| match input {
                Input::Link(link) => new(&link.node).map(|name| link.node = name).is_some(),
                _ => true,
            });
        }
    }

    fn free_name(&self, like: &str) -> String {
        let is_number = |it: &str| it.bytes().all(|byte| byte.is_ascii_digit());
        let stem = like
            .rsplit_once('_')
            .filter(|it| is_number(it.1))
            .map_or(like, |it| it.0);
        let stem = &stem[..stem.floor_char_boundary(56)];
        let mut names = (1..=self.0.len() + 1).map(|number| format!("{stem}_{number}"));
        names
            .find(|name| !self.0.contains_key(name))
            .unwrap_or_default()
    }
}
