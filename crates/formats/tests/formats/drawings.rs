//! DXF files.

use std::f64::consts::PI;

use formats::{Drawing, Position, ReadErrorKind};
use polymesh::Domain;

use crate::{changed, line_named, sample, sample_path, saved_forms};

/// The link is 6 by 4 with a half disc on its end, less two pins and an elliptical slot.
#[track_caller]
fn assert_link(drawing: &Drawing) {
    assert_eq!(drawing.sketch.layers(), ["Edge", "crack", "left side", "pins", "slot é"]);
    let plate = drawing.sketch.plate(&["Edge", "left side", "pins", "slot é"]).unwrap();
    let holes = plate.holes.into_iter();
    let domain = holes.fold(Domain::builder(plate.body), |b, hole| b.hole(hole)).build().unwrap();
    crate::assert_close(domain.area(), 24.0 + 2.0 * PI - 2.0 * PI / 4.0 - PI / 2.0);
    assert_eq!(line_named(&domain, "left side"), [[0.0, 0.0], [0.0, 4.0]]);
    let holes = [[2.0, 1.4], [2.0, 3.4], [6.0, 2.9]];
    assert!(holes.into_iter().all(|p| !domain.contains(p)) && domain.contains([6.6, 2.0]));
    assert!(drawing.unread.is_empty());
    assert!(drawing.warnings[0].contains("`old`") && drawing.warnings[1].contains("centre lines"));
}

#[test]
fn every_kind_of_curve_in_every_saved_form() {
    assert_link(&Drawing::read(sample_path("binary.dxf")).unwrap());
    for bytes in saved_forms(&sample("link.dxf")) {
        assert_link(&Drawing::parse("a.dxf", &bytes).unwrap());
    }
}

#[test]
fn layers_in_the_code_page_of_the_header() {
    let header = b"0\nSECTION\n2\nHEADER\n9\n$DWGCODEPAGE\n3\nANSI_1251\n0\nENDSEC\n";
    let circle = b"0\nSECTION\n2\nENTITIES\n0\nCIRCLE\n8\n\xEE\xF1\xFC\n10\n0\n20\n0\n40\n1\n0\nENDSEC\n0\nEOF";
    assert_eq!(
        Drawing::parse("a.dxf", &[&header[..], circle].concat()).unwrap().sketch.layers(),
        ["ось"]
    );
}

#[test]
fn curves_that_are_not_read_mark_their_layer() {
    for (old, new, kind) in [
        ("ELLIPSE", "SPLINE", ReadErrorKind::Unsupported),
        ("ELLIPSE", "ELLIPSE\n210\n0.5", ReadErrorKind::NotPlane),
    ] {
        let drawing = Drawing::parse("a.dxf", changed("link.dxf", old, new).as_bytes()).unwrap();
        let line = 1 + sample("link.dxf").lines().position(|line| line == old).unwrap();
        let error = &drawing.unread["slot é"];
        assert_eq!((error.kind, error.position), (kind, Some(Position::Line(line))));
    }
}

#[test]
fn blocks_without_end_and_other_files() {
    let cause = |text: &str| Drawing::parse("a.dxf", text.as_bytes()).unwrap_err().message;
    assert!(cause(&changed("link.dxf", "CIRCLE", "INSERT\n2\npin")).contains("contains itself"));
    assert!(cause(&changed("link.dxf", "PIN", "bolt")).contains("`bolt` is not defined"));
    assert!(cause(&changed("link.dxf", "PIN", "PIN\n71\n1e15")).contains("over 1000000 entities"));
    assert!(cause("AC1032\0\0\0").contains("DWG"));
    assert!(cause(&sample("plate.off")).contains("DXF group code"));
}

#[test]
fn a_frozen_layer_hides_the_whole_of_a_block_on_it() {
    let text = changed("link.dxf", "CIRCLE\n  8\n0", "CIRCLE\n  8\nbolts");
    let has_bolts = |text: &str| {
        Drawing::parse("a.dxf", text.as_bytes()).unwrap().sketch.layers().contains(&"bolts")
    };
    assert!(has_bolts(&text) && !has_bolts(&text.replace("\npins\n", "\nold\n")));
}

fn drawn(blocks: &str, entities: &str) -> Drawing {
    let section = |name: &str, text: &str| format!("0\nSECTION\n2\n{name}\n{text}0\nENDSEC\n");
    let text = section("BLOCKS", blocks) + &section("ENTITIES", entities);
    Drawing::parse("a.dxf", text.as_bytes()).unwrap()
}

#[test]
fn the_angles_of_an_arc_may_be_any_number_of_turns_apart() {
    for [from, to] in [[0, 180], [0, 540], [360, -180]] {
        let arc = format!("0\nARC\n10\n0\n20\n0\n40\n1\n50\n{from}\n51\n{to}\n");
        let half = drawn("", &(arc + "0\nLINE\n10\n-1\n20\n0\n11\n1\n21\n0\n"));
        let domain = Domain::builder(half.sketch.plate(&["0"]).unwrap().body).build().unwrap();
        crate::assert_close(domain.area(), PI / 2.0);
        assert!(domain.contains([0.0, 0.5]));
    }
}

#[test]
fn an_external_block_and_hidden_edges_do_not_pass_unnoticed() {
    let block = "0\nBLOCK\n2\nholes\n70\n36\n0\nENDBLK\n";
    let external = drawn(block, "0\nINSERT\n2\nholes\n10\n0\n20\n0\n");
    assert!(external.unread["0"].message.contains("`holes` is in another file"));
    let blind = drawn("", "0\nCIRCLE\n6\nHidden2\n10\n0\n20\n0\n40\n1\n");
    assert!(blind.warnings[0].contains("hidden edges"));
}
