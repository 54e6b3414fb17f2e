//! What the check has to say about a model.

use super::Site;

/// A fault or a suspicion, with the places that it concerns.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Diagnostic {
    /// What kind it is.
    pub kind: DiagnosticKind,
    /// What is wrong, in one line.
    pub message: String,
    /// The part at fault.
    pub site: Site,
    /// Other parts that are involved, each with a label.
    pub related: Vec<(Site, String)>,
    /// What to do about it.
    pub help: Option<String>,
}

impl Diagnostic {
    /// A diagnostic with no related part and no help.
    pub fn new(kind: DiagnosticKind, site: Site, message: impl Into<String>) -> Diagnostic {
        Diagnostic { kind, message: message.into(), site, related: Vec::new(), help: None }
    }

    /// An error of a front end.
    pub fn error(site: Site, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(DiagnosticKind::Syntax, site, message)
    }

    /// Says what to do.
    pub fn with_help(mut self, help: impl Into<String>) -> Diagnostic {
        self.help = Some(help.into());
        self
    }

    /// Points at one more part.
    pub fn with_related(mut self, site: Site, label: impl Into<String>) -> Diagnostic {
        self.related.push((site, label.into()));
        self
    }

    /// The lint, if it is a warning.
    pub fn lint(&self) -> Option<Lint> {
        if let DiagnosticKind::Warning(lint) = self.kind { Some(lint) } else { None }
    }

    /// Whether it stops the model from being used.
    pub fn severity(&self) -> Severity {
        match self.kind {
            DiagnosticKind::Warning(_) => Severity::Warning,
            _ => Severity::Error,
        }
    }
}

/// How grave a diagnostic is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Severity {
    /// The model has no meaning.
    Error,
    /// The model is legal but suspect.
    Warning,
}

/// The kinds of diagnostics. All but [`DiagnosticKind::Warning`] are errors.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DiagnosticKind {
    /// Text that does not follow the grammar.
    Syntax,
    /// A name that is not declared, or not yet.
    UnknownName,
    /// A member that its family lacks, or a family named without an index.
    FamilyIndex,
    /// Something that is given twice.
    Duplicate,
    /// An automaton with no initial location, or with two.
    InitialLocation,
    /// A clock or a parameter times something that is not constant, or as a divisor.
    NotLinear,
    /// A division by the constant zero.
    DivisionByZero,
    /// A value of the wrong type.
    Type,
    /// An assignment to a parameter, a constant or a goal.
    NotAssignable,
    /// An invariant or an assumption with several cases.
    NotConvex,
    /// A clock or a parameter where only the discrete state may be read.
    NotDiscrete,
    /// A value that may change where a constant is needed.
    NotConstant,
    /// A range without values, or an assumption that is plainly false.
    Empty,
    /// A value that its type does not admit.
    OutOfRange,
    /// An edge whose action its automaton does not list.
    UnlistedAction,
    /// An edge whose part does not fit its action, or that has no partner.
    Synchronisation,
    /// A function that leads back to itself.
    Recursion,
    /// A change of the state where only a value is wanted.
    SideEffect,
    /// A stated limit is exceeded.
    Limit,
    /// The model is not in a class that is claimed for it.
    Class,
    /// Something legal but suspect.
    Warning(Lint),
}

crate::listed! {
    /// The warnings, each of which can be allowed by name.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub enum Lint {
        /// A clock that nothing reads.
        UnusedClock,
        /// A parameter that nothing reads.
        UnusedParam,
        /// A variable that nothing reads or writes.
        UnusedVar,
        /// An action on no edge.
        UnusedAction,
        /// A location that no edge leads to.
        UnreachableLocation,
        /// An action that an automaton lists and has no edge for, so that it never fires.
        BlockedAction,
        /// A clock or a parameter that has no lower bound at the start.
        UnboundedStart,
        /// No valuation has an initial state.
        NoStart,
        /// A guard that can never hold.
        FalseGuard,
        /// A division that rounds where IMITATOR's would not.
        RoundedDivision,
        /// Whatever else the reader of IMITATOR's files warns of.
        ImiWarnings,
    }
}

impl Lint {
    /// Whether only IMITATOR's files raise it. In `pta!` the same is plain to see.
    pub fn is_for_files(self) -> bool {
        matches!(self, Lint::UnboundedStart | Lint::RoundedDivision)
    }

    /// Whether messages offer its name to the author of a `pta!` block.
    pub fn is_offered(self) -> bool {
        !matches!(self, Lint::RoundedDivision | Lint::ImiWarnings)
    }

    /// The name by which users allow it.
    pub fn name(self) -> &'static str {
        match self {
            Lint::UnusedClock => "unused_clock",
            Lint::UnusedParam => "unused_param",
            Lint::UnusedVar => "unused_var",
            Lint::UnusedAction => "unused_action",
            Lint::UnreachableLocation => "unreachable_location",
            Lint::BlockedAction => "blocked_action",
            Lint::UnboundedStart => "unbounded_start",
            Lint::NoStart => "no_start",
            Lint::FalseGuard => "false_guard",
            Lint::RoundedDivision => "rounded_division",
            Lint::ImiWarnings => "imi_warnings",
        }
    }
}
