use shapefns::{Error, LineRule, LobattoBasis, dunavant, gauss_legendre, gauss_lobatto};

fn moment_error(rule: &LineRule, k: usize) -> f64 {
    let exact = if k % 2 == 1 { 0.0 } else { 2.0 / (k + 1) as f64 };
    (rule.iter().map(|(x, w)| w * x.powi(k as i32)).sum::<f64>() - exact).abs()
}

#[test]
fn line_rules_are_exact_to_their_degree_and_no_further() {
    let legendre = (1..=100).map(|n| (gauss_legendre(n), 2 * n - 1));
    let lobatto = (2..=100).map(|n| (gauss_lobatto(n), 2 * n - 3));
    for (rule, degree) in legendre.chain(lobatto) {
        let x = rule.points();
        assert!(x.windows(2).all(|pair| pair[0] < pair[1]));
        assert!(x.iter().zip(x.iter().rev()).all(|(a, b)| *a == -b));
        for k in 0..=degree {
            assert!(moment_error(&rule, k) < 1e-14, "{} points, x^{k}", x.len());
        }
        assert!(degree > 20 || moment_error(&rule, degree + 1) > 1e-8);
    }
}

#[test]
fn dunavant_rules_are_exact_to_round_off() {
    let factorial = |n: i32| (1..=n).map(f64::from).product::<f64>();
    for degree in 0..=10 {
        let rule = dunavant(degree as usize).unwrap();
        assert!(rule.iter().all(|(point, w)| w > 0.0 && point.iter().all(|&l| l > 0.0)));
        for (i, j) in (0..=degree).flat_map(|i| (0..=degree - i).map(move |j| (i, j))) {
            let sum: f64 = rule.iter().map(|([a, b, _], w)| w * a.powi(i) * b.powi(j)).sum();
            let exact = 2.0 * factorial(i) * factorial(j) / factorial(i + j + 2);
            assert!((sum / exact - 1.0).abs() < 2e-15, "degree {degree}: x^{i} y^{j}");
        }
    }
    assert_eq!(dunavant(6).unwrap().points().len(), 12);
    assert_eq!(dunavant(11), Err(Error::DegreeTooHigh { degree: 11, max: 10 }));
}

#[test]
fn lobatto_bases_reproduce_polynomials_at_and_beside_nodes() {
    for p in 1..=40 {
        let basis = LobattoBasis::new(p);
        let nodes = basis.nodes();
        let (mut values, mut slopes) = (vec![0.0; p + 1], vec![0.0; p + 1]);
        for (j, &node) in nodes.iter().enumerate() {
            basis.evaluate_into(node, &mut values, &mut slopes);
            assert!(values.iter().enumerate().all(|(i, &v)| v == f64::from(i == j)));
            for x in [node, node * (1.0 - 1e-14), 0.9 * node + 0.03] {
                basis.evaluate_into(x, &mut values, &mut slopes);
                for k in 0..=p as i32 {
                    let sum =
                        |f: &[f64]| f.iter().zip(nodes).map(|(f, x)| f * x.powi(k)).sum::<f64>();
                    let slope = f64::from(k) * x.powi((k - 1).max(0));
                    assert!((sum(&values) - x.powi(k)).abs() < 1e-14);
                    assert!((sum(&slopes) - slope).abs() < 1e-14 * (p * p) as f64);
                }
            }
        }
    }
}

#[test]
fn legendre_polynomials_match_their_closed_forms() {
    let x = 0.3_f64;
    let exact = [1.0, x, 1.5 * x * x - 0.5, 2.5 * x.powi(3) - 1.5 * x];
    assert!(shapefns::legendre(x).zip(exact).all(|(p, exact)| (p - exact).abs() < 1e-15));
    assert!(shapefns::legendre(1.0).take(100).all(|p| p == 1.0));
}
