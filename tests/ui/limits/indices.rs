pta::pta! {
    model M {
        var wide[1][1][1][1][1][1][1][1][1]: bool;
    }
}

fn main() {}
