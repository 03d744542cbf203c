//! The HTML report in headless Chromium. `browser.js` uses the page, and this judges what it saw.

use std::process::Command;

use serde_json::{Value, json};

use crate::report::MARKUP;
use crate::{Grammar, run};

/// Runs a function of `browser.js` in the page, and gives its result.
pub fn visit(page: &str, function: &str) -> Value {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("report.html");
    let script =
        format!("<script>{}\nobserve({function});</script></body>", include_str!("browser.js"));
    std::fs::write(&path, page.replace("</body>", &script)).unwrap();
    let is_root = run(Command::new("id").arg("-u"), "").success().trim() == "0";
    let mut chromium = Command::new(std::env::var_os("ZUBR_CHROMIUM").unwrap_or("chromium".into()));
    chromium
        .args(["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"])
        .args(["--disable-background-networking", "--disable-component-update"])
        .args(["--virtual-time-budget=10000", "--dump-dom"])
        .args(is_root.then_some("--no-sandbox"))
        .arg(format!("--user-data-dir={}", folder.path().join("profile").display()))
        .arg(&path);
    let document = run(&mut chromium, "").success();
    let result = document
        .split_once(r#"<script id="observed" type="application/json">"#)
        .expect("a result")
        .1;
    serde_json::from_str(result.split_once("</script>").unwrap().0).unwrap()
}

#[test]
#[ignore = "needs Chromium"]
fn a_reader_follows_a_conflict_and_steps_a_parse() {
    let page =
        Grammar::new(MARKUP).run("report --format html --input -", "1</script><b>&2").success();
    let token = "\"</script><b>\"";
    let expected = json!({
        "railroad": ["e", token, "e"],
        "sentences": vec![format!("e {token} e • {token} e"); 2],
        "sideBySide": true,
        "treesDiffer": true,
        "items": [format!("1e: e • {token} e"), format!("1e: e {token} e •")],
        "steps": [
            ["0 of 6", "0", "1 </script><b> &2 $end", "shift, and go to state 1"],
            ["1 of 6", "0 N 1", "</script><b> &2 $end", "reduce e: N"],
            ["6 of 6", "0 e 4", "$end", "accept"],
        ],
        "tree": ["e", "e", "</script><b>", "e", "1", "&2"],
        "found": token,
        "themeChanges": true,
        "boldElements": 0,
        "errors": [],
    });
    assert_eq!(visit(&page, "tour"), expected);
}
