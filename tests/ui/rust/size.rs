const NODES: usize = 3;

pta::pta! {
    model M {
        const N = { NODES };
        clock x[N];
    }
}

fn main() {}
