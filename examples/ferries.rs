//! A model assembled from run-time data: how long may a change of ferries take?
//!
//! Give a timetable file as the argument, or none for the one below. The journey leads from the
//! first port in it to the last.

use std::collections::BTreeSet;
use std::error::Error;

use pta::prelude::*;

/// From, to, departure, arrival.
pub(crate) const TIMETABLE: &str = "
    Home    Hub     10  35
    Home    Port    15  55
    Hub     Port    40  50
    Hub     Island  70  115
    Port    Island  60  90
    Port    Island  95  125";

/// A traveller who needs the time `change` between an arrival and the next departure.
fn traveller(sailings: &[[&str; 4]], home: &str) -> Result<Model, pta::Error> {
    let ports: BTreeSet<&str> = sailings.iter().flat_map(|[from, to, ..]| [*from, *to]).collect();
    let mut model = Model::builder("Ferries");
    model.clock("now").clock("ashore").param("change");
    model.automaton("Traveller", |traveller| {
        traveller.loc(home).initial();
        for port in ports.iter().filter(|port| **port != home) {
            traveller.loc(port);
        }
        for (number, [from, to, departure, arrival]) in sailings.iter().enumerate() {
            let aboard = format!("Aboard[{number}]");
            traveller.loc(&aboard).invariant(format!("now <= {arrival}"));
            let mut boarding = traveller.edge(from, &aboard);
            boarding.when(format!("now == {departure}"));
            if *from != home {
                boarding.when("ashore >= change");
            }
            traveller.edge(&aboard, to).when(format!("now == {arrival}")).update("ashore = 0");
        }
    });
    model.build()
}

pub(crate) fn report(timetable: &str) -> Result<String, Box<dyn Error>> {
    let words: Vec<&str> = timetable.split_whitespace().collect();
    let (sailings, rest) = words.as_chunks::<4>();
    let (Some([home, ..]), Some([_, goal, ..]), []) = (sailings.first(), sailings.last(), rest)
    else {
        return Err("each sailing needs two ports and two times".into());
    };
    let model = traveller(sailings, home)?;
    let arrived = format!("Traveller::{goal}");
    let soonest = model.min_time(&arrived).run()?;
    let slowest = model.max_param(&arrived, "change").run()?;
    Ok(format!("# The soonest arrival\n{soonest}\n\n# The slowest change\n{slowest}"))
}

fn main() -> Result<(), Box<dyn Error>> {
    let file = std::env::args_os().nth(1).map(std::fs::read_to_string).transpose()?;
    println!("{}", report(file.as_deref().unwrap_or(TIMETABLE))?);
    Ok(())
}
