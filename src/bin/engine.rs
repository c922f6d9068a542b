fn main() {
    relata::engine::main();
}
