//! Gathers the doc comments of what scripts can see, for the editor's F1 pages.
//!
//! Each line of `help.tsv` has a class, a member and the paragraphs of its text. The member is empty
//! for the class's own text. Inside a macro that declares several classes, the class is a pattern such
//! as `terrain*` in that node's folder, and `*` in the framework. Buildings and dungeons share `rooms`.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

use proc_macro2::{Delimiter, TokenStream, TokenTree};

const EXPOSING_ATTRIBUTES: [&str; 5] = ["func", "signal", "constant", "var", "GodotClass"];

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=src");
    let mut lines = Vec::new();
    scan_folder(Path::new("src"), &mut lines)?;
    lines.sort();
    let folder = PathBuf::from(env::var("OUT_DIR")?);
    Ok(fs::write(folder.join("help.tsv"), lines.join("\n"))?)
}

fn scan_folder(folder: &Path, lines: &mut Vec<String>) -> Result<(), Box<dyn Error>> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            scan_folder(&path, lines)?;
        } else if path.extension().is_some_and(|it| it == "rs") {
            // The compiler explains a syntax error better.
            let tokens: TokenStream = fs::read_to_string(&path)?.parse().unwrap_or_default();
            let node = path
                .strip_prefix("src/nodes")
                .ok()
                .and_then(|it| it.iter().next());
            let node = node.unwrap_or_default().display().to_string();
            let families = if node == "rooms" {
                vec!["building", "dungeon"]
            } else {
                vec![&*node]
            };
            for family in families {
                scan(tokens.clone(), &format!("{family}*"), lines);
            }
        }
    }
    Ok(())
}

fn scan(tokens: TokenStream, class: &str, lines: &mut Vec<String>) {
    let (mut doc, mut is_exposed) = (String::new(), false);
    // The class that the next block belongs to.
    let mut inner = class.to_owned();
    let mut previous = String::new();
    for token in tokens {
        let text = match &token {
            TokenTree::Group(_) => String::new(),
            word => word.to_string(),
        };
        match token {
            TokenTree::Group(attribute) if previous == "#" => {
                doc.extend(doc_line(attribute.stream()));
                is_exposed |= exposes(attribute.stream());
            }
            TokenTree::Group(group) => {
                scan(group.stream(), &inner, lines);
                if group.delimiter() == Delimiter::Brace {
                    (doc, is_exposed, inner) = (String::new(), false, class.to_owned());
                }
            }
            TokenTree::Ident(_) if !["pub", "fn", "const", "struct", "impl"].contains(&&*text) => {
                if previous == "struct" || previous == "impl" {
                    inner.clone_from(&text);
                }
                match (is_exposed && !doc.is_empty(), &*previous) {
                    (false, _) | (_, "$") => {}
                    (_, "struct") => lines.push(format!("{text}\t\t{}", paragraphs(&doc))),
                    _ => lines.push(format!("{class}\t{text}\t{}", paragraphs(&doc))),
                }
                (doc, is_exposed) = (String::new(), false);
            }
            _ => {}
        }
        previous = text;
    }
}

fn exposes(attribute: TokenStream) -> bool {
    attribute.into_iter().any(|token| match token {
        TokenTree::Ident(name) => EXPOSING_ATTRIBUTES.iter().any(|it| name == it),
        TokenTree::Group(group) => exposes(group.stream()),
        _ => false,
    })
}

fn doc_line(attribute: TokenStream) -> Option<String> {
    match &Vec::from_iter(attribute)[..] {
        [TokenTree::Ident(name), _, TokenTree::Literal(text)] if name == "doc" => {
            let quoted = text.to_string();
            let escaped = &quoted[1..quoted.len() - 1];
            let parts = escaped.split(r"\\").map(|part| part.replace('\\', ""));
            Some(Vec::from_iter(parts).join("\\") + "\n")
        }
        _ => None,
    }
}

fn paragraphs(doc: &str) -> String {
    let joined = |paragraph: &str| Vec::from_iter(paragraph.split_whitespace()).join(" ");
    Vec::from_iter(doc.split("\n\n").map(joined)).join("\t")
}
