pta::pta! { automaton A {} }

fn main() {}
