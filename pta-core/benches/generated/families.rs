//! Models of any size, each with a goal named `Goal`.

use pta_api::model::Model;

/// Fischer's protocol. The goal is that two processes are critical at once.
pub fn fischer(processes: usize) -> Model {
    let mut model = Model::builder("Fischer");
    model.param("write").param("wait").var("lock", 0..=processes, 0).var(
        "inside",
        0..=processes,
        0,
    );
    for id in 1..=processes {
        let x = format!("x[{id}]");
        model.clock(&x).automaton(format!("Process[{id}]"), |process| {
            process.loc("Idle").initial();
            process.loc("Trying").invariant(format!("{x} <= write"));
            process.loc("Waiting");
            process.loc("Critical");
            process.edge("Idle", "Trying").when("lock == 0").update(format!("{x} = 0"));
            process.edge("Trying", "Waiting").update(format!("lock = {id}; {x} = 0"));
            process.edge("Waiting", "Idle").when(format!("lock != {id}"));
            process
                .edge("Waiting", "Critical")
                .when(format!("lock == {id} && {x} > wait"))
                .update("inside += 1");
            process.edge("Critical", "Idle").update("lock = 0; inside -= 1");
        });
    }
    model.goal("Goal", "inside >= 2").build().expect("a well-formed family")
}

/// Jobs that each visit three machines. The length of each job's first task is a parameter, and
/// the goal is that all are done.
pub fn job_shop(jobs: usize) -> Model {
    shop(jobs, 3, |job, task| (job + task * (1 + job / 3 % 2)) % 3, jobs)
}

/// Three jobs that each visit five machines, with so many lengths as parameters.
pub fn long_job_shop(params: usize) -> Model {
    shop(3, 5, |job, task| (2 * job + task * (job + 1)) % 5, params)
}

/// The parameters go to the first task of each job, then to the second, and so on.
fn shop(jobs: usize, machines: usize, machine: fn(usize, usize) -> usize, params: usize) -> Model {
    let mut model = Model::builder("JobShop");
    for machine in 0..machines {
        model.bool_var(format!("busy[{machine}]"), false);
    }
    for index in 0..params {
        model.param_in(format!("length[{index}]"), 2..=6);
    }
    for id in 0..jobs {
        let x = format!("x[{id}]");
        model.clock(&x).automaton(format!("Job[{id}]"), |job| {
            job.loc("Ready[0]").initial();
            for task in 0..machines {
                let busy = format!("busy[{}]", machine(id, task));
                let length = match task * jobs + id {
                    index if index < params => format!("length[{index}]"),
                    _ => (2 + (3 * id + 2 * task) % 5).to_string(),
                };
                let [ready, running, next] =
                    [("Ready", task), ("Running", task), ("Ready", task + 1)]
                        .map(|(name, task)| format!("{name}[{task}]"));
                job.loc(&running).invariant(format!("{x} <= {length}"));
                job.loc(&next);
                job.edge(&ready, &running)
                    .when(format!("!{busy}"))
                    .update(format!("{busy} = true; {x} = 0"));
                job.edge(&running, &next)
                    .when(format!("{x} == {length}"))
                    .update(format!("{busy} = false"));
            }
        });
    }
    let done: Vec<_> = (0..jobs).map(|id| format!("Job[{id}]::Ready[{machines}]")).collect();
    model.goal("Goal", done.join(" && ")).build().expect("a well-formed family")
}

/// Stations that share a bus by CSMA/CD. The goal is that one finishes a frame during a collision.
pub fn csma_cd(stations: usize) -> Model {
    let mut model = Model::builder("CsmaCd");
    model.param_in("frame", 1..=100).param_in("delay", 1..=50).clock("y").action("collision");
    for id in 0..stations {
        let [x, begin, end, busy] =
            ["x", "begin", "end", "busy"].map(|name| format!("{name}[{id}]"));
        let reset = format!("{x} = 0");
        model.clock(&x).action(&begin).action(&end).action(&busy);
        model.automaton(format!("Station[{id}]"), |station| {
            station.loc("Idle").initial();
            station.loc("Sending").invariant(format!("{x} <= frame"));
            station.loc("Retrying").invariant(format!("{x} <= 2 * delay"));
            for from in ["Idle", "Retrying"] {
                station.edge(from, "Sending").on(&begin).update(&reset);
                station.edge(from, "Retrying").on(&busy).update(&reset);
                station.edge(from, from).on("collision").update(&reset);
            }
            station.edge("Sending", "Retrying").on("collision").update(&reset);
            station.edge("Sending", "Idle").on(&end).when(format!("{x} == frame"));
        });
    }
    model.automaton("Bus", |bus| {
        bus.loc("Free").initial();
        bus.loc("Active");
        bus.loc("Colliding").invariant("y <= delay");
        bus.loc("Garbled");
        bus.edge("Colliding", "Free").on("collision");
        for id in 0..stations {
            bus.edge("Free", "Active").on(format!("begin[{id}]")).update("y = 0");
            bus.edge("Active", "Free").on(format!("end[{id}]"));
            bus.edge("Active", "Active").on(format!("busy[{id}]")).when("y >= delay");
            bus.edge("Active", "Colliding")
                .on(format!("begin[{id}]"))
                .when("y < delay")
                .update("y = 0");
            bus.edge("Colliding", "Garbled").on(format!("end[{id}]"));
        }
    });
    model.goal("Goal", "Bus::Garbled").build().expect("a well-formed family")
}

/// A message passes stages that each take between 2 and 3, and are polled in turn by two timers
/// whose periods are parameters. The goal is that it has passed them all.
pub fn polled_stages(stages: usize) -> Model {
    let mut model = Model::builder("PolledStages");
    model.clock("work");
    for id in 0..2 {
        let [x, period, poll] = ["x", "period", "poll"].map(|name| format!("{name}[{id}]"));
        model.clock(&x).param_in(&period, 2..=6).action(&poll);
        model.automaton(format!("Timer[{id}]"), |timer| {
            timer.loc("Counting").initial().invariant(format!("{x} <= {period}"));
            let tick = format!("{x} == {period}");
            timer.edge("Counting", "Counting").on(&poll).when(tick).update(format!("{x} = 0"));
        });
    }
    model.automaton("Message", |message| {
        message.loc(format!("Busy[{stages}]"));
        for at in 0..stages {
            let [busy, ready, next] = [("Busy", at), ("Ready", at), ("Busy", at + 1)]
                .map(|(name, at)| format!("{name}[{at}]"));
            let [own, other] = [at, at + 1].map(|index| format!("poll[{}]", index % 2));
            let mut location = message.loc(&busy);
            location.invariant("work <= 3");
            if at == 0 {
                location.initial();
            }
            message.loc(&ready);
            message.edge(&busy, &ready).when("work >= 2");
            message.edge(&ready, &next).on(&own).update("work = 0");
            for (from, poll) in [(&busy, &own), (&busy, &other), (&ready, &other)] {
                message.edge(from, from).on(poll);
            }
        }
    });
    model.goal("Goal", format!("Message::Busy[{stages}]")).build().expect("a well-formed family")
}

/// Steps that each take 4, less a slack of their own. The goal is to end 2 sooner than with no
/// slack.
pub fn slack_chain(steps: usize) -> Model {
    let mut model = Model::builder("SlackChain");
    model.clock("x").clock("total");
    for step in 0..steps {
        model.param(format!("slack[{step}]"));
    }
    model.automaton("Chain", |chain| {
        chain.loc("At[0]").initial();
        for step in 0..steps {
            let [from, to] = [step, step + 1].map(|at| format!("At[{at}]"));
            chain.loc(&to);
            chain.edge(&from, &to).when(format!("x >= 4 - slack[{step}]")).update("x = 0");
        }
        chain.loc("Done");
        chain.edge(format!("At[{steps}]"), "Done").when(format!("total <= {}", 4 * steps - 2));
    });
    model.goal("Goal", "Chain::Done").build().expect("a well-formed family")
}

/// A chain of locations, as the text of an IMITATOR model and of its property.
pub fn chain(locations: usize) -> [String; 2] {
    let link = |at: usize| {
        format!(
            "loc l{at}: invariant x <= p when x >= {} do {{x := 0}} goto l{};\n",
            1 + at % 7,
            at + 1
        )
    };
    let links: String = (0..locations).map(link).collect();
    [
        format!(
            "var x : clock; p : parameter;\nautomaton a actions: ;\n{links}\
             loc l{locations}: invariant True\nend\n\
             init := {{ discrete = loc[a] := l0; continuous = x = 0 & p >= 0; }}\nend\n"
        ),
        format!("property := #synth EFtmin(loc[a] = l{locations});"),
    ]
}
