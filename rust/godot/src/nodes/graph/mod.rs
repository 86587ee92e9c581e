//! The `WorldloomGraph` Resource.

use godot::global::Error;
use godot::prelude::*;
use godot::register::info::PropertyInfo;
use worldloom_expression::graph::{Input, Link, NodeKind, Nodes};
use worldloom_expression::{Graph, Mistake};
use worldloom_settings::Class;

use crate::framework::classes::HasStore;
use crate::framework::settings::{Reader, Store};

#[derive(GodotClass)]
#[class(tool, base = Resource)]
pub struct WorldloomGraph {
    base: Base<Resource>,
    store: Store,
    /// Where the editor shows each node, by its name. It changes no world, and saves leave it out.
    #[var(usage_flags = [STORAGE])]
    layout: VarDictionary,
    reader: Reader,
    last_error: String,
}

#[godot_api]
impl WorldloomGraph {
    /// Adds a node of one of the kinds that [method get_node_kinds] lists, and returns its name. With
    /// no [param name] it makes one up. If it is refused, it returns an empty text.
    #[func(gd_self)]
    fn add_node(this: Gd<Self>, kind: GString, #[opt(default = "")] name: GString) -> GString {
        let add = |nodes: &mut Nodes, kinds: &[NodeKind]| {
            nodes.add(kinds, &kind.to_string(), &name.to_string())
        };
        GString::from(&Self::edit(this, add).unwrap_or_default())
    }

    /// Removes a node. The inputs that read it go back to their defaults.
    #[func(gd_self)]
    fn remove_node(mut this: Gd<Self>, node: GString) -> Error {
        Self::code(Self::edit(this.clone(), |nodes, _| {
            nodes.remove(&node.to_string())?;
            this.bind_mut().layout.remove(&node);
            Ok(())
        }))
    }

    /// Gives a node another name, and keeps its links.
    #[func(gd_self)]
    fn rename_node(mut this: Gd<Self>, node: GString, name: GString) -> Error {
        Self::code(Self::edit(this.clone(), |nodes, _| {
            nodes.rename(&node.to_string(), &name.to_string())?;
            let layout = &mut this.bind_mut().layout;
            if let Some(position) = layout.remove(&node) {
                layout.set(&name, &position);
            }
            Ok(())
        }))
    }

    /// Sets an input of a node to a number, or to a text for a name, a choice or a formula. That
    /// replaces its link. `null` gives it its default back.
    #[func(gd_self)]
    fn set_value(this: Gd<Self>, node: GString, input: GString, value: Variant) -> Error {
        let value = match value.get_type() {
            VariantType::NIL => Ok(None),
            VariantType::INT => Ok(Some(Input::Number(value.to::<i64>() as f64))),
            VariantType::FLOAT => Ok(Some(Input::Number(value.to()))),
            VariantType::STRING | VariantType::STRING_NAME => {
                Ok(Some(Input::Text(value.to_string())))
            }
            _ => Err(Mistake::new(format!(
                "{input} must be a number, a text or null, but is {value}"
            ))),
        };
        Self::set_input(this, &node, &input, value)
    }

    /// Makes an input of [param node] read the node [param source]. If that has several outputs, name
    /// one, as in `"bent.x"`. A link that would make a loop is refused.
    #[func(gd_self)]
    fn connect_nodes(this: Gd<Self>, source: GString, node: GString, input: GString) -> Error {
        let source = source.to_string();
        let (name, output) = source
            .split_once('.')
            .map_or((&*source, None), |it| (it.0, Some(it.1.into())));
        Self::set_input(
            this,
            &node,
            &input,
            Ok(Some(Input::Link(Link {
                node: name.into(),
                output,
            }))),
        )
    }

    /// The text of these nodes and of the links between them, for [method paste_nodes].
    #[func(gd_self)]
    fn copy_nodes(this: Gd<Self>, names: PackedStringArray) -> GString {
        let names = Vec::from_iter(names.as_slice().iter().map(String::from));
        let part = Self::edit(this, |nodes, _| nodes.part(&names));
        GString::from(&part.unwrap_or_default().to_string())
    }

    /// Adds the nodes of a text like that of [member nodes]. Returns the name that each now has, by its
    /// name in the text. That is empty if the text is refused.
    #[func(gd_self)]
    fn paste_nodes(this: Gd<Self>, text: GString) -> VarDictionary {
        let names = Self::edit(this, |nodes, _| {
            nodes.paste(Nodes::parse(&text.to_string())?)
        });
        let mut listed = VarDictionary::new();
        for (old, new) in names.unwrap_or_default() {
            listed.set(old.as_str(), new.as_str());
        }
        listed
    }

    /// Why the last method that was refused was.
    #[func]
    fn get_last_error(&self) -> GString {
        GString::from(&self.last_error)
    }
}

// This adds to the class, so it must follow it.
mod describing;

impl WorldloomGraph {
    /// No borrow is held meanwhile, since a graph may hold itself.
    fn settings(this: &Gd<Self>) -> Result<Graph, Mistake> {
        let mut this = this.clone();
        let mut reader = std::mem::take(&mut this.bind_mut().reader);
        let values = this.bind().store.values.clone();
        let read = reader.read_values(Graph::class(), &values);
        this.bind_mut().reader = reader;
        read.map(|(graph, _)| graph)
            .map_err(|problem| Mistake::new(problem.to_string()))
    }

    /// Keeps the cause of a refusal for `get_last_error`.
    fn noted<T>(mut this: Gd<Self>, result: Result<T, Mistake>) -> Option<T> {
        result
            .map_err(|mistake| this.bind_mut().last_error = mistake.to_string())
            .ok()
    }

    fn edit<T>(
        this: Gd<Self>,
        change: impl FnOnce(&mut Nodes, &[NodeKind]) -> Result<T, Mistake>,
    ) -> Option<T> {
        let edited = Self::settings(&this).and_then(|graph| {
            let before = Nodes::parse(&graph.nodes)?;
            let mut nodes = before.clone();
            let result = change(&mut nodes, &graph.kinds())?;
            if nodes != before {
                this.clone()
                    .upcast::<Object>()
                    .set("nodes", &nodes.write()?.to_variant());
            }
            Ok(result)
        });
        Self::noted(this, edited)
    }

    fn set_input(
        this: Gd<Self>,
        node: &GString,
        input: &GString,
        value: Result<Option<Input>, Mistake>,
    ) -> Error {
        Self::code(Self::edit(this, |nodes, kinds| {
            nodes.set(kinds, &node.to_string(), &input.to_string(), value?)
        }))
    }

    fn code(outcome: Option<()>) -> Error {
        outcome.map_or(Error::ERR_INVALID_PARAMETER, |()| Error::OK)
    }
}

#[godot_api]
impl IResource for WorldloomGraph {
    fn init(base: Base<Resource>) -> Self {
        Self {
            base,
            store: Store::new(Graph::class()),
            layout: VarDictionary::new(),
            reader: Reader::default(),
            last_error: String::new(),
        }
    }

    fn on_validate_property(&self, property: &mut PropertyInfo) {
        self.store.hide_if_unused(property);
    }

    fn on_property_get_revert(&self, property: StringName) -> Option<Variant> {
        self.store.fresh_default(&property.to_string())
    }
}

impl HasStore for WorldloomGraph {
    fn table() -> &'static Class {
        Graph::class()
    }

    fn store(&self) -> &Store {
        &self.store
    }

    fn store_mut(&mut self) -> &mut Store {
        &mut self.store
    }

    /// This emits `changed` too.
    fn after_change(this: Gd<Self>) {
        let title = this.bind().store.title().unwrap_or_default();
        this.upcast::<Resource>().set_name(&title);
    }
}
