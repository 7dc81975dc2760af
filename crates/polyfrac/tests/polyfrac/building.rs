//! Problems in code and in files are one thing.

use polyfrac::{
    Crack, ErrorKind, Growth, Load, Material, Notch, Plane, Probe, Problem, Results, Shape, Support,
};

use crate::plate;

const FILE: &str = r#"
plane = "stress"
thickness = 2
parameters = { a = 0.5 }
material = { E = 200, nu = 0.3 }
body = { rectangle = [[0, 0], [4, 2]] }
hole = [{ circle = { center = [3, 1], radius = 0.4 }, name = "pin" }]
region = [{ polygon = [[0, 0], [1, 0], [0, 2]], material = { E = 70, nu = 0.33 } }]
crack = [{ points = [[2, 0], [2, "a"]] }]
support = [{ on = "left", ux = 0, uy = 0 }]
load = [{ on = "pin", bearing = [1, 0] }]
probe = [{ at = [1, 1], name = "gauge" }]
analysis = { tolerance = 1e-3 }
"#;

#[test]
fn code_toml_and_json_describe_the_same_problem() {
    let built = plate()
        .thickness(2)
        .parameter("a", 0.5)
        .hole(Shape::circle([3, 1], 0.4).named("pin"))
        .region(Shape::polygon([[0, 0], [1, 0], [0, 2]]), Material::isotropic(70, 0.33))
        .crack(Crack::straight([2, 0], (2, "a")))
        .support(Support::fixed("left"))
        .load(Load::bearing("pin", [1, 0]))
        .probe(Probe::at([1, 1]).named("gauge"))
        .tolerance(1e-3);
    assert_eq!(FILE.parse::<Problem>().unwrap(), built);
    assert_eq!(serde_json::to_string(&built).unwrap().parse::<Problem>().unwrap(), built);
}

#[test]
fn errors_in_code_name_the_key() {
    let square = || Shape::rectangle([0, 0], [1, 1]);
    for (problem, kind, key) in [
        (
            Problem::new(Plane::Strain, Material::isotropic(1, 0.5), square()),
            ErrorKind::Value,
            "material.nu",
        ),
        (plate().probe(Probe::at([f64::NAN, 1.0])), ErrorKind::Expression, "probe[0].at[0]"),
        (plate().crack(Crack::new([[1, 1]])), ErrorKind::Geometry, "crack[0].points"),
        (plate().hole(Shape::polygon([[0, 0]; 0])), ErrorKind::Geometry, "hole[0].polygon"),
        (plate().load(Load::pressure("top", 1)), ErrorKind::Unbalanced, "load[0]"),
    ] {
        let error = problem.solve().unwrap_err();
        assert_eq!(
            (error.kind(), error.key().as_deref(), error.location()),
            (kind, Some(key), None)
        );
    }
}

#[test]
fn a_damaged_file_is_valid_or_bad_input() {
    let pieces: Vec<_> = "0 1 2 4 -1 .5 e9 e-9 , [ ] { } \" = a x é \n".split(' ').collect();
    let json = serde_json::to_string(&FILE.parse::<Problem>().unwrap()).unwrap();
    let (mut rng, mut refused) = (fastrand::Rng::with_seed(4), 0);
    for round in 0..1500 {
        let mut text = if round % 2 == 0 { FILE.to_owned() } else { json.clone() };
        let at = rng.usize(..text.len() - 2);
        text.replace_range(at..at + rng.usize(..3), pieces[rng.usize(..pieces.len())]);
        if let Err(error) = text.parse().and_then(|problem: Problem| problem.check()) {
            assert!(error.location().is_some() && error.help().is_some(), "{error}\n{text}");
            refused += 1;
        }
    }
    assert!((1000..1500).contains(&refused), "{refused}");
}

#[test]
fn stored_results_read_back_even_with_fields_of_a_later_version() {
    let problem = FILE.parse::<Problem>().unwrap().notch(Notch::at([0, 0]));
    for results in [problem.solve(), problem.growth(Growth::new(0.1, 1).paris(1e-9, 3)).grow()] {
        let results = results.unwrap();
        let json = serde_json::to_string(&results).unwrap();
        for text in [json.clone(), json.replace('{', "{\"later\":[1],")] {
            assert_eq!(serde_json::from_str::<Results>(&text).unwrap(), results);
        }
    }
}
