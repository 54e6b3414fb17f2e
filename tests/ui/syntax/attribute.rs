pta::pta! {
    model M {
        #[inline]
        const D = 2;
    }
}

fn main() {}
