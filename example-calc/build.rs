fn main() -> Result<(), zubr::Error> {
    zubr::generate("src/calc.y")
}
