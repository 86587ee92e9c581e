//! Graphs: what they give, how they are changed, and what is refused.

use worldloom_expression::graph::{Input, Link, Nodes, Purpose};
use worldloom_expression::{Domain, Formula, Graph, Parameter, Places};
use worldloom_settings::{Nested, Settings, json};

use crate::{at, axis, compiled};

fn link(source: &str) -> Option<Input> {
    let (node, output) = source
        .split_once('.')
        .map_or((source, None), |it| (it.0, Some(it.1.into())));
    Some(Input::Link(Link {
        node: node.into(),
        output,
    }))
}

fn with_cone(nodes: &str) -> Graph {
    let cone = Graph {
        name: "cone".into(),
        parameters: vec![Parameter::number("top", 10.0)],
        ..Graph::of(
            "shape = expression(formula: 'top - length(x, z)') out = output(name: 'rise', value: shape)",
        )
    };
    Graph {
        subgraphs: Nested(vec![cone]),
        ..Graph::of(nodes)
    }
}

#[test]
fn a_graph_compiles_to_the_program_of_its_text() {
    let graph = Graph {
        parameters: vec![Parameter::number("amount", 30.0)],
        ..Graph::of(
            "out = height_output(value: tall)
            tall = multiply(a: hills, b: size)
            size = parameter(name: 'amount')
            hills = noise(x: bent.x, z: bent.z, scale: 90, kind: 'perlin')
            bent = warp(amount: 20, scale: 50)
            note = comment(text: 'It\\'s unused.')
            unused = noise3()",
        )
    };
    let text = "w = warp(amount: 20, scale: 50); noise(w.x, w.z, 90, kind: perlin) * 30";
    let programs = [
        graph
            .compile_output(Purpose::Height, Domain::Ground, 7)
            .unwrap(),
        compiled(&Formula::new(text), Domain::Ground),
    ];
    let line = axis(0.0, 7.0, 20);
    let [graph, text] =
        programs.map(|it| (it.instruction_count(), it.fill(Places::grid(&line, &line))));
    assert_eq!(graph, text);
}

#[test]
fn a_new_node_of_every_kind_is_no_mistake() {
    let mut graph = with_cone("");
    let (kinds, mut nodes) = (graph.kinds(), Nodes::default());
    for kind in kinds
        .iter()
        .filter(|it| !["parameter", "curve", "image"].contains(&&*it.name))
    {
        nodes.add(&kinds, &kind.name, "").unwrap();
    }
    graph.nodes = nodes.write().unwrap();
    assert_eq!(graph.check(), Ok(()));
    assert_eq!(Nodes::parse(&graph.nodes), Ok(nodes));
}

#[test]
fn a_subgraph_takes_its_parameters_and_its_position_as_inputs_and_survives_a_file() {
    let graph =
        with_cone("p = position() a = cone() b = cone(top: p.y, x: 0) sum = add(a: a.rise, b: b)");
    let file = json::write(&graph.to_record()).unwrap();
    let graph = Graph::from_record(&json::read(file.as_bytes(), Graph::class()).unwrap()).unwrap();
    assert_eq!(
        at(
            &graph.compile("sum", Domain::Volume, 0).unwrap(),
            [3.0, 100.0, 4.0]
        ),
        101.0
    );
}

#[test]
fn a_mistake_marks_its_node() {
    for (text, node, cause) in [
        ("a = nois()", Some("a"), "did you mean \"noise\"?"),
        ("a = noise(octaves: 0)", Some("a"), "octaves must be"),
        ("a = noise(size: 1)", Some("a"), "unknown input"),
        (
            "hills = noise() b = abs(value: hils)",
            Some("b"),
            "did you mean \"hills\"?",
        ),
        (
            "a = abs(value: b) b = abs(value: a)",
            Some("b"),
            "depends on itself",
        ),
        (
            "a = position() b = abs(value: a)",
            Some("b"),
            "add .x or .y or .z",
        ),
        (
            "a = expression(formula: 'a +')",
            Some("a"),
            "line 1, column 4",
        ),
        ("a = parameter(name: 'x')", Some("a"), "unknown parameter"),
        ("a = curve(name: 3)", Some("a"), "must be a text"),
        (
            "a = height_output() b = height_output()",
            Some("b"),
            "a is the output",
        ),
        ("a = cone(top: 'tall')", Some("a"), "top must be a number"),
        ("a = abs()\na = abs()", None, "line 2, column 1: two nodes"),
        (
            "<<<<<<< ours\na = abs()\n=======\n>>>>>>> theirs",
            None,
            "a merge has left a conflict",
        ),
    ] {
        let mistake = with_cone(text).check().unwrap_err();
        assert!(
            mistake.node.as_deref() == node && mistake.cause.contains(cause),
            "{text}: {mistake}"
        );
    }
}

#[test]
fn nodes_depth_and_work_have_limits() {
    let chain = |count: usize| {
        let lines = (1..count).map(|it| format!("n{it} = add(a: n{}, b: 1)\n", it - 1));
        Graph::of(&(String::from_iter(lines) + "n0 = number()"))
    };
    assert_eq!(
        at(
            &chain(1024).compile("n1023", Domain::Ground, 0).unwrap(),
            [0.0; 3]
        ),
        1023.0
    );
    assert!(
        chain(1025)
            .check()
            .unwrap_err()
            .cause
            .contains("at most 1024 nodes")
    );
    let uses = String::from_iter((0..1000).map(|it| format!("n{it} = graph()\n")));
    let nest = |depth| {
        (0..depth).fold(Graph::default(), |inner, _| Graph {
            subgraphs: Nested(vec![inner]),
            ..Graph::of(&uses)
        })
    };
    assert!(nest(4).check().unwrap_err().cause.contains("too large"));
    assert!(
        nest(5)
            .check()
            .unwrap_err()
            .cause
            .contains("at most 4 deep")
    );
}

#[test]
fn edits_keep_the_links_whole_and_a_refused_one_changes_nothing() {
    let kinds = &Graph::default().kinds();
    let mut nodes = Nodes::parse("a = position() b = abs(value: a.x) c = add(a: b, b: 2)").unwrap();
    let before = nodes.clone();
    for (node, port, input, cause) in [
        ("b", "value", link("c"), "a loop"),
        ("b", "value", link("a"), "add .x"),
        ("b", "value", link("a.w"), "unknown output"),
        ("b", "value", Some(Input::Number(f64::NAN)), "finite"),
        ("b", "valeu", None, "did you mean"),
    ] {
        assert!(
            nodes
                .set(kinds, node, port, input)
                .unwrap_err()
                .cause
                .contains(cause),
            "{cause}"
        );
    }
    assert!(nodes.rename("b", "c").is_err() && nodes.add(kinds, "abs", "1st").is_err());
    assert_eq!(nodes, before);
    nodes
        .paste(nodes.part(&["b".into(), "c".into()]).unwrap())
        .unwrap();
    nodes.rename("b", "size").unwrap();
    nodes.remove("a").unwrap();
    nodes
        .set(kinds, "size", "value", link("c_1.value"))
        .unwrap();
    let expected = "\nb_1 = abs()\n\nc = add(a: size, b: 2)\n\nc_1 = add(a: b_1, b: 2)\n\nsize = abs(value: c_1)\n";
    assert_eq!(nodes.to_string(), expected);
}

#[test]
fn any_text_comes_back_as_it_was() {
    let (kinds, mut nodes) = (
        &Graph::default().kinds(),
        Nodes::parse("a = comment()").unwrap(),
    );
    let text = "') b = abs() # \\n \\\n=======\n>>>>>>> \" 世界\\";
    nodes
        .set(kinds, "a", "text", Some(Input::Text(text.into())))
        .unwrap();
    assert_eq!(Nodes::parse(&nodes.to_string()), Ok(nodes));
}

#[test]
fn a_preview_of_a_surface_stands_on_the_graphs_own_ground() {
    let graph = Graph::of(
        "p = position() h = height_output(value: p.x) g = ground() s = abs(value: g.slope)",
    );
    let range = |node| graph.preview(node, 0, [0.0; 2], 64.0, 32).unwrap().range;
    assert_eq!([range("h"), range("s")], [[1.0, 63.0], [45.0; 2]]);
}
