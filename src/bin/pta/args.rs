//! The command line. The doc comments are the text of `--help`.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};
use pta_api::query::environment;
use pta_core::property::Question;
use pta_core::syntax::Quantity;

use crate::values;

const EXAMPLES: &str = "\
Examples, with the files in examples/pta and examples/imi of pta's sources:
  pta synth watchdog.pta --target Dog::Reset
  pta synth trains.imi arrive.imiprop
  pta check trains.imi
  pta convert trains.imi arrive.imiprop --to rust

Exit status:
  0  done; an answer is exact
  1  bad input, or an error of the model met while running
  2  bad usage
  3  stopped early, with the partial answer printed";

const SYNTH_EXAMPLES: &str = "\
Examples, with the files in examples/pta and examples/imi of pta's sources:
  The timeouts that are safe, with all other parameters at their settings
    pta synth watchdog.pta --target Dog::Reset --free timeout
  Answer the property file's question
    pta synth trains.imi arrive.imiprop
  The least time to another target, and a run that takes it
    pta synth trains.imi --query min-time --target 'loc[alice] = at_D' --witness
  The valuations that come close to the least write, as JSON
    pta synth mutex.imi exclusion.imiprop --query min-param --param write \\
      --slack 1/100 --format json
  A run that breaks safety under one valuation
    pta synth mutex.imi exclusion.imiprop --fix write=3 --fix pause=1/2 --witness
  Whether a reply always follows a request in time, and a run in which it does not
    pta synth service.imi --query leads-to --trigger client::waiting --target client::idle \\
      --within 10 --witness
  Search for at most a minute, and draw what is known by then
    pta synth mutex.imi exclusion.imiprop --timeout 60 --plot safe.svg --axes write,pause";

const CONVERT_EXAMPLES: &str = "\
Examples, with the files in examples/imi of pta's sources:
  pta convert trains.imi arrive.imiprop --to rust > trains.rs
  pta convert mutex.imi exclusion.imiprop --to imi --property-out new.imiprop > new.imi
  pta convert trains.imi --to dot | dot -Tsvg > trains.svg";

/// Exact parameter and minimal-time synthesis for parametric timed automata
#[derive(Parser)]
#[command(name = "pta", version, after_help = EXAMPLES, max_term_width = 100)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Find the parameter valuations that answer a question
    #[command(after_help = SYNTH_EXAMPLES)]
    Synth(Box<Synth>),
    /// Show a model's mistakes, warnings, sizes and classes
    #[command(after_help = "Example:\n  pta check trains.imi arrive.imiprop")]
    Check(Check),
    /// Write a model in another language
    #[command(after_help = CONVERT_EXAMPLES)]
    Convert(Convert),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(pta completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct Files {
    /// The model: a .pta file, an .rs file with `pta!` blocks, or an .imi file of IMITATOR 2.10 or
    /// 3
    #[arg(value_name = "MODEL", value_hint = ValueHint::FilePath)]
    pub model: PathBuf,
    /// For an .imi file, the property; by default the model's own
    #[arg(value_name = "PROPERTY.imiprop", value_hint = ValueHint::FilePath)]
    pub property: Option<PathBuf>,
    /// The model that is meant, where a .pta or .rs file has several
    #[arg(long = "model", value_name = "NAME")]
    pub name: Option<String>,
    /// The dialect of an .imi file, where the file does not show it
    #[arg(long)]
    pub dialect: Option<Dialect>,
}

#[derive(Args)]
#[command(next_help_heading = "Question")]
pub struct Asked {
    /// What to ask; by default what the property asks, or else `safe`
    #[arg(long, value_parser = values::question())]
    pub query: Option<Question>,
    /// The states in question, as in 'a::l && n > 1' or 'loc[a] = l & n > 1'; cycle takes several
    #[arg(long, value_name = "PREDICATE", allow_hyphen_values = true)]
    pub target: Vec<String>,
    /// For leads-to, the states from which the target must follow
    #[arg(long, value_name = "PREDICATE", allow_hyphen_values = true)]
    pub trigger: Option<String>,
    /// The target must come within D: a number, or a linear term over parameters
    #[arg(long, value_name = "D", allow_hyphen_values = true)]
    pub within: Option<String>,
    /// Count a run with endlessly many steps only if its time diverges
    #[arg(long)]
    pub non_zeno: bool,
    /// Waiting for ever is no run while a step stays possible, as in IMITATOR's AF
    #[arg(long)]
    pub eager: bool,
    /// Ask only about the valuations that satisfy a condition; may be repeated
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub assume: Vec<String>,
    /// The parameter for min-param and max-param; by default the one that the files name
    #[arg(long, value_name = "P")]
    pub param: Option<String>,
    /// For min-value and max-value, a linear term over clocks, parameters and variables
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    pub term: Option<String>,
    /// For same-behaviour, the value Q of the parameter P at the point; repeat it for each
    /// parameter
    #[arg(long, value_name = "P=Q", value_parser = values::assignment, value_delimiter = ',')]
    pub around: Vec<(String, Quantity)>,
    /// Settle for any part of the constraint; an optimum is still exact
    #[arg(long)]
    pub first: bool,
}

#[derive(Args)]
pub struct Synth {
    #[command(flatten)]
    pub files: Files,
    #[command(flatten)]
    pub asked: Asked,
    /// Give the valuations that come within Q of the optimum
    #[arg(long, value_name = "Q", value_parser = values::slack, allow_hyphen_values = true)]
    pub slack: Option<Quantity>,
    /// Count only the runs that reach the target by time Q
    #[arg(long, value_name = "Q", value_parser = values::quantity, allow_hyphen_values = true)]
    pub deadline: Option<Quantity>,
    /// Allow the parameter P only the value Q; may be repeated
    #[arg(long, value_name = "P=Q", value_parser = values::assignment)]
    pub fix: Vec<(String, Quantity)>,
    /// Fix each parameter that has a setting at that value
    #[arg(long)]
    pub at_settings: bool,
    /// Leave the parameter P free, and the others at their settings; may be repeated
    #[arg(long, value_name = "P", value_delimiter = ',')]
    pub free: Vec<String>,
    #[command(flatten)]
    pub search: Search,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
#[command(next_help_heading = "Search")]
pub struct Search {
    /// Do without inclusion and merging of states; the answer is the same
    #[arg(long)]
    pub no_reductions: bool,
    /// After `safe`, do not look for a time-lock under the safe valuations
    #[arg(long)]
    pub no_timelock_check: bool,
    /// The number of threads; by default one for each core
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroUsize>,
    /// Stop after this long, reading aside, and print what is proven; by default PTA_TIMEOUT
    #[arg(long, value_name = "SECONDS", value_parser = environment::seconds)]
    pub timeout: Option<Duration>,
    /// Stop after so many states
    #[arg(long, value_name = "N")]
    pub max_states: Option<u64>,
    /// Stop at this much memory, as in 500M or 2GiB; by default most of what is free
    #[arg(long, value_name = "SIZE", value_parser = values::size)]
    pub max_memory: Option<u64>,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct Output {
    /// The form of the answer
    #[arg(long, default_value = "text")]
    pub format: Format,
    /// Print all pieces of a long answer on a terminal too
    #[arg(long)]
    pub full: bool,
    /// Also show one valuation and a run under it; for `safe`, a run that breaks safety
    #[arg(long)]
    pub witness: bool,
    /// Check the answer at valuations beside each of its boundaries, with a plain search
    #[arg(long)]
    pub confirm: bool,
    /// Draw the answer over one or two parameters
    #[arg(long, value_name = "FILE.svg", value_hint = ValueHint::FilePath, value_parser = values::file("svg"))]
    pub plot: Option<PathBuf>,
    /// The plot's parameters, the horizontal one first; the others are projected away
    #[arg(long, value_name = "P[,Q]", value_parser = values::axes, requires = "plot")]
    pub axes: Option<values::Axes>,
    /// The range of the plot's axis P, or of `time` for a curve; may be repeated
    #[arg(long, value_name = "P=Q..Q", value_parser = values::range, requires = "plot")]
    pub range: Vec<(String, [Quantity; 2])>,
    /// For worst-time, draw the arrival time too, and so the jitter between them
    #[arg(long, requires = "plot")]
    pub jitter: bool,
    /// Draw the witness, with a lane for each automaton; implies `--witness`
    #[arg(long, value_name = "FILE.svg", value_hint = ValueHint::FilePath, value_parser = values::file("svg"))]
    pub timeline: Option<PathBuf>,
    /// Write the zone graph for Graphviz: by default 100 states of it, or as many as `--max-states`
    #[arg(long, value_name = "FILE.dot", value_hint = ValueHint::FilePath, value_parser = values::file("dot"))]
    pub zone_graph: Option<PathBuf>,
    /// The states to expand in the zone graph; the search itself goes on
    #[arg(long, value_name = "N", requires = "zone_graph")]
    pub zone_graph_states: Option<u64>,
    /// Print counts and times to standard error
    #[arg(long)]
    pub stats: bool,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub files: Files,
    /// The form of the report
    #[arg(long, default_value = "text")]
    pub format: Format,
}

#[derive(Args)]
pub struct Convert {
    #[command(flatten)]
    pub files: Files,
    /// The language to write
    #[arg(long)]
    pub to: Language,
    /// With `--to imi`, also write the property to this file
    #[arg(long, value_name = "FILE.imiprop", value_hint = ValueHint::FilePath)]
    pub property_out: Option<PathBuf>,
    #[command(flatten)]
    pub asked: Asked,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Dialect {
    /// Updates are simultaneous, and `--` starts a comment
    #[value(name = "2.10", alias = "2")]
    V2,
    /// Updates run in the order written
    #[value(name = "3", alias = "3.x")]
    V3,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Language {
    /// A `pta!` block
    Rust,
    /// A model for IMITATOR 3
    Imi,
    /// The automata, for Graphviz
    Dot,
}
