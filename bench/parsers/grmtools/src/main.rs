use harness::time_each;

lrlex::lrlex_mod!("json.l");
lrpar::lrpar_mod!("json.y");

fn main() {
    let (work, input) = harness::arguments();
    let definition = json_l::lexerdef();
    match &*work {
        "json" => time_each(&input, |part| json_y::parse(&definition.lexer(part)).0.unwrap()),
        "json-repair" => {
            time_each(&input, |part| u64::from(json_y::parse(&definition.lexer(part)).1.len() == 1))
        }
        _ => panic!("unknown work {work}"),
    }
}
