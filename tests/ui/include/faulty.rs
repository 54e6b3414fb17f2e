pta::include_imi!("faulty.imi");

fn main() {
    let answer = Faulty::new().reach(faulty::a::l | faulty::Goal::Property).run().unwrap();
    let _ = (answer.sample().unwrap().p, Faulty::new().decide_reach(faulty::b::m));
}
