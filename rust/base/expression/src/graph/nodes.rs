//! The text of a graph: a line for each node, such as `hills = noise(x: bent.x, kind: 'perlin')`.
//!
//! Lines are written in the order of their names and with a blank line between, so that two people's
//! changes to different nodes merge.

use std::collections::BTreeMap;
use std::fmt::{self, Display};

use rustc_hash::FxHashSet;

use super::{Output, Purpose};
use crate::Mistake;
use crate::compile::{Token, Tokens, check_name};
use crate::mistake::unknown;

const MAX_LENGTH: usize = 262_144;
const MAX_NODES: usize = 1024;

/// By their names.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Nodes(pub BTreeMap<String, Node>);

#[derive(Clone, Debug, PartialEq)]
pub struct Node {
    pub kind: String,
    /// Those that are not left at their defaults.
    pub inputs: Vec<(String, Input)>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Input {
    Number(f64),
    /// A name, a choice, a formula or a comment.
    Text(String),
    Link(Link),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Link {
    pub node: String,
    /// Needed only if the node has several.
    pub output: Option<String>,
}

impl Node {
    pub fn input(&self, name: &str) -> Option<&Input> {
        self.inputs.iter().find(|it| it.0 == name).map(|it| &it.1)
    }

    /// Empty if it is no text.
    pub fn text(&self, name: &str) -> &str {
        match self.input(name) {
            Some(Input::Text(text)) => text,
            _ => "",
        }
    }

    pub fn sources(&self) -> impl Iterator<Item = &str> {
        self.inputs.iter().filter_map(|(_, input)| match input {
            Input::Link(link) => Some(link.node.as_str()),
            _ => None,
        })
    }
}

impl Nodes {
    pub fn parse(text: &str) -> Result<Self, Mistake> {
        if let Some(offset) = text
            .find("\n=======")
            .filter(|_| text.contains("\n>>>>>>>"))
        {
            return Err(Mistake::in_text(
                text,
                offset + 1,
                "a merge has left a conflict here",
            ));
        }
        let (mut tokens, mut nodes) = (Tokens::new(text, MAX_LENGTH)?, Self::default());
        while tokens.peek(0) != Token::End {
            let (start, name) = (tokens.offset(), tokens.word("the name of a node")?);
            tokens.expect("=")?;
            let node = read_node(&mut tokens)?;
            nodes
                .insert(name, node)
                .map_err(|it| tokens.mistake(start, it.cause))?;
        }
        Ok(nodes)
    }

    /// Its text, unless that would be too long to read again.
    pub fn write(&self) -> Result<String, Mistake> {
        let text = self.to_string();
        Tokens::new(&text, MAX_LENGTH)?;
        Ok(text)
    }

    pub fn get(&self, name: &str) -> Result<&Node, Mistake> {
        let known = self.0.keys().map(String::as_str);
        self.0
            .get(name)
            .ok_or_else(|| Mistake::new(unknown("node", name, known)))
    }

    pub fn outputs(&self) -> Vec<Output> {
        let output = |(name, node): (&String, &Node)| {
            let purpose = Purpose::of(&node.kind)?;
            let own_name = match purpose {
                Purpose::Height => "height",
                Purpose::Density => "density",
                _ => node.text("name").trim(),
            };
            Some(Output {
                node: name.clone(),
                purpose,
                name: own_name.into(),
            })
        };
        self.0.iter().filter_map(output).collect()
    }

    /// Whether `node` is `source`, or gets its value through any number of links.
    pub fn depends_on(&self, node: &str, source: &str) -> bool {
        let (mut waiting, mut seen) = (vec![node], FxHashSet::default());
        while let Some(name) = waiting.pop() {
            if seen.insert(name) {
                waiting.extend(self.0.get(name).into_iter().flat_map(Node::sources));
            }
        }
        seen.contains(source)
    }

    pub(super) fn insert(&mut self, name: &str, node: Node) -> Result<(), Mistake> {
        check_name(name).map_err(Mistake::new)?;
        if self.0.contains_key(name) {
            return Err(Mistake::new(format!("two nodes are named \"{name}\"")));
        } else if self.0.len() == MAX_NODES {
            return Err(Mistake::new(format!(
                "a graph may have at most {MAX_NODES} nodes"
            )));
        }
        self.0.insert(name.into(), node);
        Ok(())
    }
}

fn read_node(tokens: &mut Tokens) -> Result<Node, Mistake> {
    let kind = tokens.word("a kind of node")?.into();
    let mut node = Node {
        kind,
        inputs: Vec::new(),
    };
    tokens.expect("(")?;
    while !tokens.takes(")") {
        let (start, name) = (tokens.offset(), tokens.word("the name of an input")?);
        if node.input(name).is_some() {
            return Err(tokens.mistake(start, format!("{name} is given twice")));
        } else if node.inputs.len() > 128 {
            return Err(tokens.mistake(start, "no node has this many inputs"));
        }
        tokens.expect(":")?;
        node.inputs.push((name.into(), read_input(tokens)?));
        if tokens.peek(0) != Token::Sign(")") {
            tokens.expect(",")?;
        }
    }
    Ok(node)
}

fn read_input(tokens: &mut Tokens) -> Result<Input, Mistake> {
    let is_negative = tokens.takes("-");
    let input = match tokens.peek(0) {
        Token::Number(number) => Input::Number(if is_negative { -number } else { number }),
        Token::Quoted(text) if !is_negative => Input::Text(unescaped(text)),
        Token::Word(node) if !is_negative => {
            tokens.take();
            let output = tokens
                .takes(".")
                .then(|| tokens.word("the name of an output"));
            let output = output.transpose()?.map(String::from);
            return Ok(Input::Link(Link {
                node: node.into(),
                output,
            }));
        }
        _ => return Err(tokens.expected("a number, a text in quotes or the name of a node")),
    };
    tokens.take();
    Ok(input)
}

fn unescaped(text: &str) -> String {
    let (mut letters, mut plain) = (text.chars(), String::new());
    while let Some(letter) = letters.next() {
        plain.extend(match letter {
            '\\' => letters.next().map(|it| if it == 'n' { '\n' } else { it }),
            '\r' => None,
            _ => Some(letter),
        });
    }
    plain
}

impl Display for Nodes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (name, node) in &self.0 {
            let inputs = node
                .inputs
                .iter()
                .map(|(name, input)| format!("{name}: {input}"));
            write!(
                f,
                "\n{name} = {}({})\n",
                node.kind,
                Vec::from_iter(inputs).join(", ")
            )?;
        }
        Ok(())
    }
}

impl Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => write!(f, "{number}"),
            // A .tres file would put a backslash before each double quote.
            Self::Text(text) => write!(
                f,
                "'{}'",
                text.replace('\\', "\\\\")
                    .replace('\'', "\\'")
                    .replace('\n', "\\n")
            ),
            Self::Link(Link { node, output: None }) => f.write_str(node),
            Self::Link(Link {
                node,
                output: Some(output),
            }) => write!(f, "{node}.{output}"),
        }
    }
}
