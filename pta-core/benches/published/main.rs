//! The paper's models against IMITATOR's recorded times, in the paper's six configurations.
//!
//! `cargo bench --bench published -- FOLDER [--techniques]`, where the folder holds the `.imi`
//! files. With `--techniques` it shows instead what each technique is worth, and with `--confirm`
//! it checks the answers that IMITATOR does not give.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use pta_api::error::Error;
use pta_api::model::Model;
use pta_api::query::Query;
use pta_core::formats::imi;
use pta_core::number::Rational;
use pta_core::solve::{Technique, Techniques};

const TIMEOUT: Duration = Duration::from_secs(5);
/// For a case that IMITATOR does not finish, and again for its check.
const OPEN_TIMEOUT: Duration = Duration::from_secs(60);
/// A quicker case of IMITATOR's says more about starting a process than about searching.
const MIN_RECORDED: f64 = 0.5;

#[derive(Clone, Copy, Debug)]
enum Configuration {
    EfSynth,
    MpReach,
    MpSynth,
    MtReach,
    MtSynth,
    MtSynthNoRed,
}

use Configuration::{EfSynth, MpReach, MpSynth, MtReach, MtSynth, MtSynthNoRed};
const CONFIGURATIONS: [Configuration; 6] =
    [EfSynth, MpReach, MpSynth, MtReach, MtSynth, MtSynthNoRed];

struct Case {
    file: PathBuf,
    configuration: Configuration,
    slack: bool,
    recorded: Option<f64>,
}

impl Case {
    fn slack(&self) -> Option<Rational> {
        self.slack.then(|| Rational::new(1.into(), 10_000.into()))
    }

    fn query(&self, techniques: Techniques) -> Result<Query<'static>, Box<dyn std::error::Error>> {
        let loaded = imi::read_files(&self.file, None, imi::Options::default())?;
        let name = |&param| loaded.network.params[param].clone();
        let least =
            loaded.property.param.as_ref().map(name).ok_or("the model minimises nothing")?;
        let shown: Option<Vec<_>> =
            loaded.property.projection.as_ref().map(|kept| kept.iter().map(name).collect());
        let model = Model::from_loaded(loaded);
        let target = model.property_target();
        let mut query = match self.configuration {
            EfSynth => model.reach(target),
            MpReach | MpSynth => model.min_param(target, least.as_str()),
            MtReach | MtSynth | MtSynthNoRed => model.min_time(target),
        }
        .techniques(techniques);
        query = match (self.configuration, &shown) {
            (EfSynth, Some(shown)) => query.project(shown.iter().map(|name| name.as_str())),
            (MpReach | MtReach, _) => query.first(),
            (MtSynthNoRed, _) => query.reductions(false),
            _ => query,
        };
        Ok(self.slack().into_iter().fold(query, Query::slack))
    }

    /// The seconds from reading the file to the text of the answer, unless the search is stopped.
    fn seconds(&self, techniques: Techniques) -> Result<Option<f64>, Box<dyn std::error::Error>> {
        let start = Instant::now();
        match self.query(techniques)?.threads(1).timeout(TIMEOUT).run() {
            Ok(answer) => drop(std::hint::black_box(answer.to_string())),
            Err(Error::Stopped(_)) => return Ok(None),
            Err(error) => return Err(error.into()),
        }
        Ok(Some(start.elapsed().as_secs_f64()))
    }

    fn is_scored(&self) -> bool {
        self.recorded.is_some_and(|seconds| seconds >= MIN_RECORDED)
    }
}

/// For each model in the folder, its name and its case in each configuration.
fn models(folder: &Path) -> Vec<(&'static str, Vec<Option<Case>>)> {
    let lines = include_str!("imitator_seconds.txt").lines().filter(|line| !line.starts_with('#'));
    let model = |line: &'static str| {
        let mut cells = line.split_whitespace();
        let name = cells.next()?;
        let file = Some(folder.join(format!("{name}.imi"))).filter(|file| file.exists())?;
        let case = |(cell, configuration): (&str, _)| {
            let slack = cell.ends_with('+');
            let recorded = cell.trim_end_matches('+').parse().ok();
            (cell != "x").then(|| Case { file: file.clone(), configuration, slack, recorded })
        };
        Some((name, cells.zip(CONFIGURATIONS).map(case).collect()))
    };
    lines.filter_map(model).collect()
}

fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}

fn against_imitator(folder: &Path) -> Result<(), Box<dyn std::error::Error>> {
    println!("Seconds of pta / of IMITATOR; `-` where there is no answer.");
    println!("{:24}{}", "", CONFIGURATIONS.map(|c| format!("{:>17}", format!("{c:?}"))).concat());
    let show =
        |seconds: Option<f64>, digits| seconds.map_or("-".to_owned(), |s| format!("{s:.digits$}"));
    let mut ratios = Vec::new();
    for (name, cases) in models(folder) {
        print!("{name:24}");
        for case in cases {
            let Some(case) = case else {
                print!("{:17}", "");
                continue;
            };
            let seconds = case.seconds(Techniques::default())?;
            print!("{:>8} /{:>7}", show(seconds, 3), show(case.recorded, 2));
            let recorded = case.recorded.filter(|_| case.is_scored());
            ratios.extend(recorded.map(|recorded| recorded / seconds.unwrap_or(f64::INFINITY)));
        }
        println!();
    }
    let mean = geometric_mean(&ratios);
    let worst = ratios.iter().copied().fold(f64::INFINITY, f64::min);
    println!("On the {} cases where IMITATOR needs {MIN_RECORDED} s or more:", ratios.len());
    println!("{mean:.0} times as fast in the geometric mean, {worst:.0} times at worst.");
    Ok(())
}

fn worth_of_techniques(folder: &Path) -> Result<(), Box<dyn std::error::Error>> {
    let cases: Vec<_> = models(folder)
        .into_iter()
        .flat_map(|(_, cases)| cases)
        .flatten()
        .filter(Case::is_scored)
        .collect();
    println!(
        "How much longer {} cases take without it; a stopped one counts as {TIMEOUT:?}.",
        cases.len()
    );
    for technique in Technique::ALL {
        let name = technique.name();
        let mut factors = Vec::new();
        let mut stopped = 0;
        for case in &cases {
            let with = case.seconds(Techniques::default())?;
            let without = case.seconds(Techniques::default().with(technique, false))?;
            stopped += usize::from(without.is_none());
            let [with, without] =
                [with, without].map(|seconds| seconds.unwrap_or(TIMEOUT.as_secs_f64()));
            factors.push(without / with);
        }
        let mean = geometric_mean(&factors);
        let most = factors.iter().copied().fold(0.0, f64::max);
        println!("{name:14} geometric mean {mean:5.2}, at most {most:7.1}, {stopped} stopped");
    }
    Ok(())
}

/// Confirms the cases that ask for a whole answer, and for which IMITATOR has none.
fn confirm_the_open_cases(folder: &Path) -> Result<(), Box<dyn std::error::Error>> {
    for (name, cases) in models(folder) {
        for case in cases.into_iter().flatten().filter(|case| case.recorded.is_none()) {
            if !matches!(case.configuration, EfSynth | MpSynth | MtSynth) {
                continue;
            }
            let verdict = match case.query(Techniques::default())?.timeout(OPEN_TIMEOUT).run() {
                Err(Error::Stopped(_)) => "does not end".to_owned(),
                answer => answer?.confirm()?.to_string(),
            };
            println!("{name:28} {:12} {verdict}", format!("{:?}", case.configuration));
        }
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<_> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    // Cargo starts a benchmark in its package, not where it was called.
    let called_in = std::env::var_os("PWD").map(PathBuf::from).unwrap_or_default();
    let folder = arguments
        .iter()
        .map(|argument| called_in.join(argument))
        .find(|path| !models(path).is_empty());
    let confirms = arguments.contains(&"--confirm".into());
    match folder {
        Some(folder) if confirms => confirm_the_open_cases(&folder),
        Some(folder) if arguments.contains(&"--techniques".into()) => worth_of_techniques(&folder),
        Some(folder) => against_imitator(&folder),
        None => {
            println!("published: skipped, as no argument is a folder with the paper's .imi files");
            Ok(())
        }
    }
}
