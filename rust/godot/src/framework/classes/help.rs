//! The editor's F1 pages. Signatures come from the engine, and the words from the tables of settings
//! and from the doc comments that the build script has gathered.

use godot::classes::ClassDb;
use godot::classes::class_db::ApiType;
use godot::prelude::*;
use worldloom_settings::{Class, Field, Kind};

const GATHERED: &str = include_str!(concat!(env!("OUT_DIR"), "/help.tsv"));

/// Each is in the XML form of Godot's class reference.
pub fn pages(tables: &[&'static Class]) -> Vec<String> {
    let classes = ClassDb::singleton();
    let names = classes.get_class_list().to_vec().into_iter();
    let ours = names
        .filter(|name| classes.class_get_api_type(&StringName::from(name)) == ApiType::EXTENSION);
    let page = |name: GString| {
        let table = tables.iter().copied().find(|table| name == table.name);
        let name = name.to_string();
        Page { name, table }.xml()
    };
    ours.filter_map(page).collect()
}

struct Page {
    name: String,
    table: Option<&'static Class>,
}

impl Page {
    /// `None` for a hidden class, or one of another addon.
    fn xml(&self) -> Option<String> {
        let (classes, name) = (ClassDb::singleton(), &self.name);
        let text = self.table.map(|table| markup(table.doc));
        let text = text.or_else(|| self.gathered(""))?;
        let (brief, rest) = text.split_once('\n').unwrap_or((&text, ""));
        let methods = classes.class_get_method_list_ex(name);
        let signals = classes.class_get_signal_list_ex(name);
        Some(format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?><class name=\"{name}\" inherits=\"{}\">\
             <brief_description>{brief}</brief_description><description>{rest}</description>\
             <methods>{}</methods><signals>{}</signals>\
             <members>{}</members><constants>{}</constants></class>",
            classes.get_parent_class(name),
            self.callables("method", &methods.no_inheritance(true).done()),
            self.callables("signal", &signals.no_inheritance(true).done()),
            self.properties(),
            self.constants(),
        ))
    }

    fn callables(&self, tag: &str, all: &Array<VarDictionary>) -> String {
        let describe = |callable: VarDictionary| {
            let name = callable.at("name").to_string();
            // A table's text describes the method that scripts override.
            let is_virtual = name == "_generate";
            let text = self
                .gathered(&name)
                .or(is_virtual.then(|| "See the description above.".into()))?;
            let arguments = callable.at("args").to::<AnyArray>();
            let arguments = (0..).zip(arguments.iter_shared()).map(|(index, argument)| {
                let argument: VarDictionary = argument.to();
                let (name, kind) = (argument.at("name"), type_of(&argument));
                format!("<param index=\"{index}\" name=\"{name}\" type=\"{kind}\"/>")
            });
            Some(format!(
                "<{tag} name=\"{name}\"><return type=\"{}\"/>{}\
                 <description>{text}</description></{tag}>",
                type_of(&callable.at("return").to()),
                String::from_iter(arguments),
            ))
        };
        all.iter_shared().filter_map(describe).collect()
    }

    fn properties(&self) -> String {
        let describe = |property: VarDictionary| {
            let (name, kind) = (property.at("name").to_string(), type_of(&property));
            let field = self
                .table
                .and_then(|it| Some(&it.fields[it.index_of(&name)?]));
            let text = (field.map(field_text))
                .or_else(|| self.gathered(&name))
                .or_else(|| self.gathered(&format!("get_{name}")))?;
            let is_group = kind == "void";
            (!is_group).then(|| format!("<member name=\"{name}\" type=\"{kind}\">{text}</member>"))
        };
        let classes = ClassDb::singleton();
        let all = classes.class_get_property_list_ex(&self.name);
        let all = all.no_inheritance(true).done();
        all.iter_shared().filter_map(describe).collect()
    }

    fn constants(&self) -> String {
        let classes = ClassDb::singleton();
        let choices = self.table.map(super::constants).unwrap_or_default();
        let describe = |name: &GString| {
            let name = name.to_string();
            let choice = choices.iter().find(|(choice, ..)| *choice == name);
            let text = choice.map(|(.., doc)| markup(doc));
            let text = text.or_else(|| self.gathered(&name))?;
            let value = classes.class_get_integer_constant(&self.name, &name);
            Some(format!(
                "<constant name=\"{name}\" value=\"{value}\">{text}</constant>"
            ))
        };
        let all = classes.class_get_integer_constant_list_ex(&self.name);
        let all = all.no_inheritance(true).done();
        all.as_slice().iter().filter_map(describe).collect()
    }

    fn gathered(&self, member: &str) -> Option<String> {
        let family = self.name.to_lowercase();
        let texts = GATHERED.lines().filter_map(|line| {
            let (class, rest) = line.split_once('\t')?;
            let text = rest.strip_prefix(member)?.strip_prefix('\t')?;
            let is_in_family = class
                .strip_suffix('*')
                .is_some_and(|it| family.starts_with(it));
            (class == self.name || is_in_family).then_some((class.len(), text))
        });
        let (_, paragraphs) = texts.max()?;
        Some(markup(&paragraphs.replace('\t', "\n\n")))
    }
}

fn field_text(field: &Field) -> String {
    let is_number = matches!(
        field.kind,
        Kind::Int | Kind::Float | Kind::Vector2 | Kind::Vector2i | Kind::Vector3i
    );
    match field.range.filter(|_| is_number && field.hint.is_empty()) {
        Some((min, max)) => format!("{} From {min} to {max}.", markup(field.doc)),
        None => markup(field.doc),
    }
}

fn type_of(info: &VarDictionary) -> String {
    match info.at("type").to::<VariantType>() {
        VariantType::NIL => "void".into(),
        VariantType::OBJECT => info.at("class_name").to_string(),
        other => godot::global::type_string(other.ord().into()).to_string(),
    }
}

/// A doc comment as the help viewer takes it: a line for each paragraph, and tags for backticks.
fn markup(doc: &str) -> String {
    let joined = |paragraph: &str| Vec::from_iter(paragraph.split_whitespace()).join(" ");
    let text = Vec::from_iter(doc.split("\n\n").map(joined)).join("\n");
    let text = (text.replace('&', "&amp;").replace('<', "&lt;")).replace('>', "&gt;");
    let tagged = text
        .split('`')
        .enumerate()
        .map(|(index, part)| match index % 2 {
            0 => part.to_owned(),
            _ => format!("[code]{part}[/code]"),
        });
    tagged.collect()
}
