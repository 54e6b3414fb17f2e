mod config {
    pub const TIMEOUT_MS: u32 = 150;
}

pta::pta! {
    model M {
        const T = config::TIMEOUT_MS;
    }
}

fn main() {}
