fn main() -> Result<(), zubr::Error> {
    zubr::Builder::new()
        .grammar("../../../example-lua/src/lua.y")
        .define("api.tree", "true")
        .generate()
}
