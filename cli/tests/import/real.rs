//! Grammars and lexers that others wrote, and which the repository does not hold.

use crate::common::corpus;
use crate::{Samples, assert_recognises, directory_with, import_keeping_automaton};

const C: &str = r#"
#include <stddef.h>
/* Counts the nodes. */
struct node { struct node *next; unsigned flags : 3; } __attribute__((packed));
static int length(const struct node *list, ...) {
    int count = 0x0u; // So far.
    for (; list != 0; list = list->next) if (list->flags & 1) count += 'a'; else puts("a\n" "b");
    return count > 1.5e3 ? -1 : (int) sizeof count;
}
"#;

const SQL: &str = "-- Who buys most?\n\
    select c.name, SUM(o.total) AS spent FROM customers c LEFT JOIN orders o ON c.id = o.customer\n\
    WHERE c.name <> 'O''Brien' AND o.total >= 1.5 GROUP BY c.name ORDER BY spent DESC LIMIT 10;\n\
    CREATE TABLE \"my table\" (id INTEGER PRIMARY KEY, name VARCHAR(20) NOT NULL);";

#[test]
#[ignore = "needs $ZUBR_CORPUS/grammars and $ZUBR_CORPUS/lexers"]
fn the_pairs_of_the_corpus() {
    let folders = ["grammars", "lexers"].map(corpus::files);
    if folders.iter().any(Vec::is_empty) {
        return;
    }
    let grammars: [Samples<'_>; 4] = [
        (
            "jq_parser",
            &[("def f: .[1:]; # a\n.a | map(f) | {b: \"c\\n\", d: $e}", true), (".a |", false)],
        ),
        (
            "libpcap_grammar",
            &[("tcp port 80 and not (host ::1 or ip[2:2] > 0x10)", true), ("tcp and", false)],
        ),
        ("cser_c11", &[(C, true), ("int f() { return 1 }", false)]),
        ("hyrise_sql", &[(SQL, true), ("SELECT FROM t;", false), ("SELECT a # FROM t;", false)]),
    ];
    let directory = directory_with(&[]);
    for (name, _) in grammars {
        let stem = name.replace('_', "-");
        let files = folders.each_ref().map(|paths| {
            let path = paths.iter().find(|path| path.file_stem().is_some_and(|it| *it == *stem));
            path.and_then(|path| path.to_str()).expect(name)
        });
        import_keeping_automaton(directory.path(), name, &files);
    }
    assert_recognises(directory.path(), "import-corpus", &grammars, "");
}

#[test]
#[ignore = "needs the examples in Debian's bison and flex"]
fn the_examples_of_bison_and_flex() {
    let examples: [(&str, Samples<'_>); 16] = [
        (
            "c/lexcalc/parse.y c/lexcalc/scan.l",
            ("lexcalc", &[("1 + 2 * (3 - 4)\n", true), ("1 +\n", false)]),
        ),
        (
            "c/reccalc/parse.y c/reccalc/scan.l",
            ("reccalc", &[("1 + (2 * 3)\n", true), ("1 ? 2\n", false)]),
        ),
        (
            "c++/calc++/parser.yy c++/calc++/scanner.ll",
            ("calc_cpp", &[("a := 1\na * (a + 2)", true), ("a :=", false)]),
        ),
        (
            "../../flex/examples/manual/expr.y ../../flex/examples/manual/expr.lex",
            ("expr", &[("1 + 2 * 3\n", true), ("1 +\n", false)]),
        ),
        ("c/bistromathic/parse.y", ("bistromathic", &[])),
        ("c/calc/calc.y", ("calc", &[])),
        ("c/glr/c++-types.y", ("glr", &[])),
        ("c/mfcalc/mfcalc.y", ("mfcalc", &[])),
        ("c/pushcalc/calc.y", ("pushcalc", &[])),
        ("c/rpcalc/rpcalc.y", ("rpcalc", &[])),
        ("c++/simple.yy", ("simple_cpp", &[])),
        ("c++/variant.yy", ("variant", &[])),
        ("d/calc/calc.y", ("calc_d", &[])),
        ("d/simple/calc.y", ("simple_d", &[])),
        ("java/calc/Calc.y", ("calc_java", &[])),
        ("java/simple/Calc.y", ("simple_java", &[])),
    ];
    let directory = directory_with(&[]);
    for (files, (name, _)) in examples {
        let paths: Vec<String> =
            files.split(' ').map(|file| format!("/usr/share/doc/bison/examples/{file}")).collect();
        import_keeping_automaton(
            directory.path(),
            name,
            &paths.iter().map(|path| &**path).collect::<Vec<_>>(),
        );
    }
    assert_recognises(
        directory.path(),
        "import-examples",
        &examples.map(|(_, samples)| samples),
        "",
    );
}

/// Beside `NAME.lalrpop`, or `NAME.y` with `NAME.l`, a folder `NAME` may have valid inputs.
#[test]
#[ignore = "needs $ZUBR_CORPUS/rust-grammars"]
fn the_rust_grammars_of_the_corpus() {
    let directory = directory_with(&[]);
    for path in corpus::files("rust-grammars") {
        let (grammar, lexer) = (path.to_str().unwrap(), path.with_extension("l"));
        let more = match path.extension().and_then(|it| it.to_str()) {
            Some("lalrpop") => "--lalrpop-api",
            Some("y") => lexer.to_str().unwrap(),
            _ => continue,
        };
        // It generates the result, in which LALRPOP's have an `%expect 0`.
        crate::zubr(directory.path(), &["import", grammar, more, "-o", "new.y", "--force"])
            .success();
        for input in path.with_extension("").read_dir().into_iter().flatten() {
            let input = input.unwrap().path();
            crate::zubr(
                directory.path(),
                &["parse", "new.y", input.to_str().unwrap(), "--format", "rules"],
            )
            .success();
        }
    }
}
