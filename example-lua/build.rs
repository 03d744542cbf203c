fn main() -> Result<(), zubr::Error> {
    zubr::generate("src/lua.y")
}
