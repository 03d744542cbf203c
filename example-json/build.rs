fn main() -> Result<(), zubr::Error> {
    zubr::generate("src/json.y")
}
