pta::pta! {
    model M {
        const COST[3] = [1, 2];
    }
}

fn main() {}
