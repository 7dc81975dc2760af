//! Sweeps over the rows of a file, as spreadsheets and scripts save it.

use crate::saved_forms::{utf16, windows_1252};
use crate::sweep::{STRIP, assert_solved, cells, rows};
use crate::{Folder, Outcome};

#[track_caller]
fn sweep(cases: impl AsRef<[u8]>, options: &str) -> Outcome {
    let folder = Folder::new(&format!("cases-{}", std::panic::Location::caller().line()));
    let folder = folder.with("p.toml", STRIP).with("c.csv", cases);
    folder.run(&format!("sweep p.toml --cases c.csv {options}"))
}

#[test]
fn ordinary_forms_give_the_same_cases() {
    for text in [
        "a,S\n0.3,1500\n0.5,2.125",
        "\u{feff}a;S\r\n0,3;1500\r\n;\r\n\r\n0,5;2,125\r\n;\r\n",
        "sep=;\nCrack study;\n\n;S;a;\n;1.500,0;3,0E-01;\n;2,125;0,5;\n",
        "a\tS\n0.3\t1 500\n0.5\t2.125\n",
        "\"a\", \"S\"\n\"0,3\", 1500\n\"0,5\",\"2,125\"\n",
        ",a,S\n0,0.3,1500.0\n1,0.5,2.125\n",
        "# a,S\n3.0e-01,1.5e+03\n5.0e-01,2.125e+00\n",
    ] {
        let outcome = sweep(text, "");
        assert_eq!((outcome.code, outcome.stderr.as_str()), (Some(0), ""), "{text}");
        assert_eq!(cells(&outcome, &["a", "S"]), ["0.3 1500", "0.5 2.125"], "{text}");
        rows(&outcome).iter().for_each(assert_solved);
    }
}

#[test]
fn a_single_column_may_have_decimal_commas() {
    for text in ["a\n0,3\n0,5\n", "Study\n\na\n0,3\n\n0,5", "a\n0.3\n0.5", "a\n\"0,3\"\n\"0,5\""] {
        assert_eq!(cells(&sweep(text, ""), &["a", "status"]), ["0.3 ok", "0.5 ok"], "{text}");
    }
}

#[test]
fn labels_go_to_the_output_in_any_encoding_and_rows_cross_with_a_grid() {
    let text = "ID;a;crack\n7;0,3;Riß €\n8;0,5;=1+1\n";
    let marked = utf16(&format!("\u{feff}{text}"), u16::to_le_bytes);
    for bytes in [windows_1252(text), marked] {
        let outcome = sweep(bytes, "--vary S=1,2");
        assert_eq!(
            cells(&outcome, &["ID", "cases.crack", "a", "S"]),
            ["7 Riß € 0.3 1", "7 Riß € 0.3 2", "8 '=1+1 0.5 1", "8 '=1+1 0.5 2"]
        );
    }
}

#[test]
fn a_bad_cell_costs_its_own_row_and_names_its_line() {
    let outcome = sweep("a,S\n\n#N/A,1\n0.3,1\n1/2,1\n,1\n0.3\n0,3,1\n", "");
    assert_eq!(outcome.code, Some(2));
    assert_solved(&rows(&outcome)[1]);
    let expected = [
        "error: c.csv:3: `a` is `#N/A`, which is not a number",
        "ok",
        "error: c.csv:5: `a` is `1/2`, which is not a number",
        "error: c.csv:6: `a` has no value",
        "error: c.csv:7: `S` has no value",
        "error: c.csv:8: this row has more cells than there are headings: is a comma a decimal comma?",
    ];
    assert_eq!(cells(&outcome, &["status"]), expected);
}

#[test]
fn a_mark_that_may_part_thousands_needs_the_option() {
    for (text, decimal, expected) in [
        ("a;S\n0,3;1.500", "comma", "1500"),
        ("a,S\n0.3,\"1,500\"", "point", "1500"),
        ("S\n1,500\n2,000", "point", "1500 2000"),
        ("S\n1.500", "comma", "1500"),
        ("S\tname\n1.500\tx", "point", "1.5"),
    ] {
        let refused = sweep(text, "");
        assert_eq!((refused.code, refused.stdout.as_str()), (Some(2), ""), "{text}");
        assert!(refused.stderr.contains("c.csv:2:") && refused.stderr.contains("--decimal"));
        assert_eq!(
            cells(&sweep(text, &format!("--decimal {decimal}")), &["S"]).join(" "),
            expected
        );
    }
}

#[test]
fn a_file_that_cannot_be_read_exits_2_before_any_row() {
    for (text, cause) in [
        ("", "is empty"),
        ("a,S\n,\n", "has no cases"),
        ("a,s\n0.3,1", "did you mean `S`?"),
        ("a,load\n0.3,1", "c.csv:1:3"),
        ("a (mm);S\n0,3;1", "call it `a`"),
        ("0.3,1\n0.5,1", "head columns with `S` or `a`"),
        ("name\nfirst", "no column is a parameter"),
        ("a,a\n0.3,0.5", "two columns `a`"),
        ("a,name\n0.3,\"first\n0.5,second\n", "not closed"),
        ("PK\x03\x04\x14\0\0\0", "as CSV"),
    ] {
        let outcome = sweep(text, "");
        let is_refused = outcome.code == Some(2) && outcome.stdout.is_empty();
        assert!(is_refused && outcome.stderr.contains(cause), "{text}: {outcome:?}");
    }
}
