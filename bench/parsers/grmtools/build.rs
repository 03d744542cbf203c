use cfgrammar::yacc::YaccKind;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    lrlex::CTLexerBuilder::new()
        .lrpar_config(|parser| {
            parser.yacckind(YaccKind::Grmtools).grammar_in_src_dir("json.y").unwrap()
        })
        .lexer_in_src_dir("json.l")?
        .build()?;
    Ok(())
}
