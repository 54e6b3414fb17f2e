pta::pta! {
    model M {
        var q: queue<bool, 1000>;
    }
}

fn main() {}
