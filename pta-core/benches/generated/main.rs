//! Zone operations and whole searches, on models that need no outside files.

mod families;
mod searches;
mod zones;

fn main() {
    divan::main();
}
