//! The source of one class.

use worldloom_settings::{Class, Kind};

use crate::property::{self, doc_comment};

/// The nodes that keep a designer's edits, and the Resource that each keeps them in.
const DESIGNS: [(&str, &str); 2] = [
    ("TerrainGenerator", "TerrainDesign"),
    ("VoxelWorld", "VoxelWorldDesign"),
];
const DESIGN_DOC: &str = "The edits made with the editor's brushes, or after [method begin_design].
    They are saved with the scene and lie under the players' edits. Each stroke gives this node a
    new Resource, so a duplicate keeps its own. Empty while there are none.";

/// A whole Resource.
pub fn resource(class: &Class) -> String {
    let name = class.name;
    let (structure, members) = (structure(class, "Resource", ""), members(class));
    format!(
        "mod {module} {{
            use super::*;
            {structure}
            #[godot_api]
            impl {name} {{ {members} }}
            #[godot_api]
            impl IResource for {name} {{
                fn init(base: Base<Resource>) -> Self {{
                    Self::with_store(base, Store::new(class_named({name:?})))
                }}
                fn on_validate_property(&self, property: &mut PropertyInfo) {{
                    self.store.hide_if_unused(property);
                }}
                fn on_property_get_revert(&self, property: StringName) -> Option<Variant> {{
                    self.store.fresh_default(&property)
                }}
            }}
            impl {name} {{
                fn after_change(&mut self) {{
                    match self.store.title() {{
                        // This emits `changed` too.
                        Some(title) => self.base_mut().set_name(&title),
                        None => self.base_mut().emit_changed(),
                    }}
                }}
            }}
        }}\n",
        module = name.to_lowercase(),
    )
}

/// A macro, `declare_class!`, that makes the struct and the properties of a node. It takes the
/// signals, which must be in the same block. The file that uses it supplies a `State`, an
/// `after_change` method, and the rest of the class.
pub fn node(class: &Class, base: &str) -> String {
    let structure = structure(class, base, "state");
    let (name, members) = (class.name, members(class));
    format!(
        "macro_rules! declare_class {{ ($($signals:tt)*) => {{
            {structure} #[godot_api] impl {name} {{ $($signals)* {members} }}
        }} }}"
    )
}

fn structure(class: &Class, base: &str, state: &str) -> String {
    let (name, doc) = (class.name, doc_comment(class.doc));
    let mut fields: String = class.fields.iter().map(property::field).collect();
    let mut initial: String = class
        .fields
        .iter()
        .map(|field| format!("{}: Default::default(),", field.name))
        .collect();
    if let Some((_, design)) = DESIGNS.iter().find(|(node, _)| *node == name) {
        fields += &format!(
            "{} #[export_group(name = \"Edits\")] #[export] #[var(get, set)]
            design: PhantomVar<Option<Gd<{design}>>>,",
            doc_comment(DESIGN_DOC)
        );
        initial += "design: Default::default(),";
    }
    let mut state_field = String::new();
    if !state.is_empty() {
        state_field = format!("{state}: State,");
        initial += &format!("{state}: State::default(),");
    }
    format!(
        "{doc}
        #[derive(GodotClass)]
        #[class(tool, base = {base})]
        pub struct {name} {{ base: Base<{base}>, store: Store, {state_field} {fields} }}
        impl {name} {{
            fn with_store(base: Base<{base}>, store: Store) -> Self {{ Self {{ base, store, {initial} }} }}
            fn change(&mut self, index: usize, value: Variant) {{
                if self.store.set(index, value) {{
                    self.base_mut().notify_property_list_changed();
                }}
                self.after_change();
            }}
        }}"
    )
}

fn members(class: &Class) -> String {
    let mut code = String::new();
    for (index, field) in class.fields.iter().enumerate() {
        code += &property::accessors(index, field);
        let Kind::Choice(choices) = field.kind else {
            continue;
        };
        // Several settings may choose from the same options.
        if class.fields[..index]
            .iter()
            .any(|other| other.kind == field.kind)
        {
            continue;
        }
        for (value, choice) in choices.all.iter().enumerate() {
            let (doc, name) = (doc_comment(choice.doc), choice.name.to_uppercase());
            code += &format!(
                "{doc} #[constant] const {}_{name}: i64 = {value};\n",
                choices.prefix
            );
        }
    }
    code
}
