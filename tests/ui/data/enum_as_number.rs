pta::pta! {
    model M {
        enum Role { Follower, Leader }
        var role: Role = Role::Follower;
        automaton A {
            initial loc L;
            L -> L do { role = 1; }
        }
    }
}

fn main() {}
