fn main() {
    relata::ui::main();
}
