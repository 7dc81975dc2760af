//! Files of format 1, frozen in `fixtures/format-1`, must go on working. The stored results are
//! polyfrac's own: they show that nothing has changed, not that it is right.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use polyfrac::{Problem, Results};
use serde_json::Value;

/// The stored result and today's may each be off by the tolerance.
const PROMISED: f64 = 2.0;
/// The tolerance does not bound these fields, so they get [`UNPROMISED`] times it.
const LOOSE: [&str; 8] =
    ["T", "T_below", "G", "kink_angle", "strain_energy", "force", "stress_zz", "von_mises"];
const UNPROMISED: f64 = 30.0;
/// These tell how a result was reached, so only their types must stay.
const FREE: [&str; 6] = ["cells", "dofs", "seconds", "error", "warnings", "reason"];
/// A life depends on the steps taken, which may change.
const LIFE: f64 = 0.01;

/// The frozen files whose names end in `suffix`.
fn frozen(suffix: &str) -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../fixtures/format-1");
    let mut paths: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.to_string_lossy().ends_with(suffix));
    assert!(!paths.is_empty(), "no frozen file ends in {suffix}");
    paths.sort();
    paths
}

fn json(path: &Path) -> Value {
    serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
}

/// The problem at `path`, and its tolerance.
fn open(path: &Path) -> (Problem, f64) {
    let problem = Problem::read(path).unwrap_or_else(|error| panic!("{error}"));
    let tolerance = match &serde_json::to_value(&problem).unwrap()["analysis"]["tolerance"] {
        Value::Null => 1e-4,
        given => given.as_f64().unwrap(),
    };
    (problem, tolerance)
}

/// Every value in a tree, with its JSON pointer and the name of the field that holds it.
fn walk(tree: &Value) -> Vec<(String, &str, &Value)> {
    let (mut waiting, mut all) = (vec![(String::new(), "", tree)], Vec::new());
    while let Some((at, field, value)) = waiting.pop() {
        let named = value.as_object().into_iter().flatten();
        waiting.extend(named.map(|(key, inner)| (format!("{at}/{key}"), key.as_str(), inner)));
        let listed = value.as_array().into_iter().flatten().enumerate();
        waiting.extend(listed.map(|(i, inner)| (format!("{at}/{i}"), field, inner)));
        all.push((at, field, value));
    }
    all
}

/// The fields of a tree with their types, wherever they stand in its lists.
fn fields(tree: &Value) -> BTreeSet<String> {
    let field = |(at, _, value): (String, &str, &Value)| {
        let path: Vec<_> = at.split('/').filter(|part| part.parse::<usize>().is_err()).collect();
        format!("{} {:?}", path.join("/"), std::mem::discriminant(value))
    };
    walk(tree).into_iter().filter(|(at, ..)| !at.starts_with("/warnings/")).map(field).collect()
}

/// The size against which a field of `stored` is judged: the largest of its kind.
fn scale(stored: &Value, field: &str) -> f64 {
    let kind: &[&str] = match field {
        "angle" | "kink_angle" => return 1.0_f64.to_degrees(),
        "epsilon" | "exponents" => return 1.0,
        "K_I" | "K_II" => &["K_I", "K_II"],
        "T" | "T_below" => &["T", "T_below"],
        "stress_zz" | "von_mises" => &["stress"],
        _ => &[field],
    };
    let alike = walk(stored).into_iter().filter(|(_, field, _)| kind.contains(field));
    alike.filter_map(|(.., value)| value.as_f64()).fold(0.0, |most, x| x.abs().max(most))
}

/// The fields of `stored` that are gone from `now`, or have another type there.
fn lost(stored: &Value, now: &Value) -> Vec<String> {
    fields(stored).difference(&fields(now)).cloned().collect()
}

/// The values of `stored` that `now` does not agree with.
fn changed(stored: &Value, now: &Value, tolerance: f64) -> Vec<String> {
    let change = |(at, field, old): (String, &str, &Value)| {
        let new = now.pointer(&at).unwrap_or(&Value::Null);
        let agrees = match old {
            _ if at.split('/').any(|part| FREE.contains(&part)) => true,
            Value::Object(_) => true,
            Value::Array(items) => new.as_array().map(Vec::len) == Some(items.len()),
            Value::Number(_) => old.as_f64().zip(new.as_f64()).is_some_and(|(old, new)| {
                let factor = if LOOSE.contains(&field) { UNPROMISED } else { PROMISED };
                (new - old).abs() <= factor * tolerance * scale(stored, field)
            }),
            _ => old == new,
        };
        (!agrees).then(|| format!("{at} was {old} and is {new}"))
    };
    walk(stored).into_iter().filter_map(change).collect()
}

#[test]
fn every_problem_opens_and_gives_its_stored_result() {
    for path in frozen(".toml") {
        let ((problem, tolerance), stored) =
            (open(&path), json(&path.with_extension("solve.json")));
        let now = serde_json::to_value(problem.solve().unwrap()).unwrap();
        let faults = [lost(&stored, &now), changed(&stored, &now, tolerance)].concat();
        assert!(faults.is_empty(), "{}: {faults:#?}", path.display());
    }
}

#[test]
fn growth_keeps_its_fields_its_start_and_its_life() {
    for path in frozen(".grow.json") {
        let (problem, tolerance) = open(&path.with_extension("").with_extension("toml"));
        let (stored, now) = (json(&path), serde_json::to_value(problem.grow().unwrap()).unwrap());
        let [was, is] = [&stored, &now].map(|results| &results["growth"]);
        let at_start = changed(&was["history"][0], &is["history"][0], tolerance);
        let faults = [lost(&stored, &now), at_start].concat();
        assert!(faults.is_empty(), "{}: {faults:#?}", path.display());
        assert_eq!(was["stop"], is["stop"]);
        let [was, is] = [was, is].map(|growth| growth["cycles"].as_f64().unwrap());
        assert!((is / was - 1.0).abs() <= LIFE, "the life was {was} and is {is}");
    }
}

#[test]
fn stored_results_read_back_whole() {
    for path in [frozen(".solve.json"), frozen(".grow.json")].concat() {
        let stored = json(&path);
        let read: Results = serde_json::from_value(stored.clone()).unwrap();
        let again = serde_json::to_value(read).unwrap();
        let faults = [lost(&stored, &again), changed(&stored, &again, 0.0)].concat();
        assert!(faults.is_empty(), "{}: {faults:#?}", path.display());
    }
}

#[test]
fn every_key_and_keyword_is_still_in_the_schema() {
    let words = |schema: &Value| -> BTreeSet<String> {
        let word = |(at, field, value): (String, &str, &Value)| {
            let names = at.split("/properties/").skip(1).filter_map(|rest| rest.split('/').next());
            let keyword = value.as_str().filter(|_| field == "enum");
            names.chain(keyword).collect::<Vec<_>>().join(".")
        };
        walk(schema).into_iter().map(word).collect()
    };
    let stored = words(&json(&frozen("schema.json")[0]));
    assert!(stored.contains("plane.strain") && stored.contains("body.circle.radius"));
    let now = words(&serde_json::from_str(&polyfrac::schema()).unwrap());
    assert_eq!(stored.difference(&now).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn the_comparison_sees_a_renamed_field_and_a_changed_number() {
    let stored = json(&frozen("edge-crack-shear.solve.json")[0]);
    let mut now = stored.clone();
    now["dofs"] = 1.into();
    now["tips"][0]["K_I"] = (stored["tips"][0]["K_I"].as_f64().unwrap() * (1.0 + 3e-6)).into();
    assert_eq!([1e-6, 2e-6].map(|tolerance| changed(&stored, &now, tolerance).len()), [1, 0]);
    now["unknowns"] = now.as_object_mut().unwrap().remove("dofs").unwrap();
    assert_eq!(lost(&stored, &now).len(), 1);
}
