use rustemo_compiler::{BuilderType, ParserAlgo, Settings};

fn main() {
    Settings::new()
        .parser_algo(ParserAlgo::GLR)
        .builder_type(BuilderType::Generic)
        .process_dir()
        .unwrap();
}
