pta::pta! {
    model M {
        enum Role { Follower, Leader }
        var role: Role = Role::Folower;
    }
}

fn main() {}
