pta::pta! {
    model M {
        goal G = any(a in 0..1, b in 0..1, c in 0..1, d in 0..1,
        e in 0..1, f in 0..1, g in 0..1, h in 0..1, i in 0..1: true);
    }
}

fn main() {}
