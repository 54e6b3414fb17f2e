//! What must hold of the order and the timing of actions.

use std::fmt::Display;
use std::marker::PhantomData;

use super::IntoTerm;
use crate::model::Dynamic;
use crate::model::names::{Mistake, Shared, id_of};
use crate::property::{self, Form, Occurrences};
use crate::report::Amount;

/// What a pattern takes as an action: the `Action` of the model `M`, or a name if the model is made
/// at run time. It displays as the action's name.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an action of the model `{M}`",
    label = "expected a variant of the `Action` of `{M}`"
)]
pub trait IntoAction<M>: Display {}

#[diagnostic::do_not_recommend]
impl<T: AsRef<str> + Display> IntoAction<Dynamic> for T {}

/// A rule for the actions of the model `M`, for
/// [`Model::satisfies`](crate::model::Model::satisfies).
///
/// An action at exactly a bound is in time, and a bound is missed only if time can pass it.
///
/// ```
#[doc = kettle!()]
/// let in_order = pta::Pattern::precedence(Action::press, Action::pour);
/// kettle.satisfies(in_order).assume("heat <= cutoff").run()?.assert_everywhere();
/// # Ok::<(), pta::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Pattern<M = Dynamic>(property::Pattern<String, Amount>, PhantomData<fn() -> M>);

impl<M> Pattern<M> {
    fn new(form: Form, actions: impl Into<Vec<String>>, bound: Option<Amount>) -> Self {
        Pattern(
            property::Pattern {
                form,
                actions: actions.into(),
                bound,
                occurrences: Occurrences::Every,
            },
            PhantomData,
        )
    }

    /// Every `request` is followed by a `reply` within the bound. The time counts from the oldest
    /// request that is open, and one reply serves them all.
    pub fn response(
        request: impl IntoAction<M>,
        reply: impl IntoAction<M>,
        within: impl IntoTerm<M>,
    ) -> Self {
        Self::new(
            Form::Response,
            [request.to_string(), reply.to_string()],
            Some(within.into_term()),
        )
    }

    /// Every `effect` has a `cause` before it, and after the last effect.
    pub fn precedence(cause: impl IntoAction<M>, effect: impl IntoAction<M>) -> Self {
        Self::new(Form::Precedence, [cause.to_string(), effect.to_string()], None)
    }

    /// Like [`precedence`](Pattern::precedence), and the latest cause is at most the bound before
    /// the effect.
    pub fn precedence_within(
        cause: impl IntoAction<M>,
        effect: impl IntoAction<M>,
        within: impl IntoTerm<M>,
    ) -> Self {
        Self::new(
            Form::Precedence,
            [cause.to_string(), effect.to_string()],
            Some(within.into_term()),
        )
    }

    /// The action comes within the bound after the start.
    pub fn deadline(action: impl IntoAction<M>, within: impl IntoTerm<M>) -> Self {
        Self::new(Form::Deadline, [action.to_string()], Some(within.into_term()))
    }

    /// These actions come in this order, round after round. A round need not finish.
    pub fn sequence(actions: impl IntoIterator<Item: IntoAction<M>>) -> Self {
        Self::new(
            Form::Sequence,
            Vec::from_iter(actions.into_iter().map(|action| action.to_string())),
            None,
        )
    }

    /// Judges only the first request, effect or round.
    pub fn first_only(mut self) -> Self {
        self.0.occurrences = Occurrences::First;
        self
    }

    /// For a response or a precedence: the two actions must also take turns.
    pub fn alternating(mut self) -> Self {
        self.0.occurrences = Occurrences::Alternating;
        self
    }

    pub(crate) fn checked(self, shared: &Shared) -> Result<property::Pattern, Mistake> {
        let action = |name| id_of("action", &shared.network.actions, name);
        let pattern = self.0.resolved(action, |bound| shared.bound(&bound))?;
        pattern.fault(&shared.network).map_or(Ok(pattern), |fault| Err(Mistake(fault)))
    }
}
