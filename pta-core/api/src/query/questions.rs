//! The questions that a model takes.

use super::{IntoParam, IntoTarget, IntoTerm, Pattern, Query};
use crate::model::Model;
use crate::model::names::param_id;
use crate::property::{Argument, Misfit, Property, Question};
use crate::report::Valuation;

impl Model {
    /// The question of the property that the model was read with, with its `projectresult`.
    /// `#witness` means [`Query::first`]. A 2.10 file names no question, and gets [`Model::safe`].
    ///
    /// ```
    /// let text = "var x : clock; p : parameter;
    ///     automaton a loc on: invariant x <= 5 when x >= p goto off; loc off: invariant True end
    ///     init := loc[a] = on & x = 0 & p >= 0;";
    /// let model = pta::Model::from_imi(text, Some("property := #synth EF(loc[a] = off);"))?;
    /// assert_eq!(model.property().run()?.constraint().to_string(), "0 <= p && p <= 5");
    /// # Ok::<(), pta::Error>(())
    /// ```
    pub fn property(&self) -> Query<'static> {
        let property = self.shared.property.clone().unwrap_or_default();
        if property.check() == Err(Misfit::Missing(Argument::Target)) {
            return self.safe(self.property_target());
        }
        Query::new(&self.shared, property)
    }
}

impl<M> Model<M> {
    /// Any question, from its checked parts.
    #[doc(hidden)]
    pub fn asking(&self, property: Property) -> Query<'static, M> {
        Query::new(&self.shared, property)
    }

    fn ask(&self, question: Question) -> Query<'static, M> {
        self.asking(Property { question, ..Property::default() })
    }

    fn optimise(
        &self,
        question: Question,
        target: impl IntoTarget<M>,
        param: impl IntoParam<M>,
    ) -> Query<'static, M> {
        self.ask(question).about(target).asking(|shared, property| {
            param_id(&shared.network, param).map(|param| property.param = Some(param))
        })
    }

    fn evaluate(
        &self,
        question: Question,
        target: impl IntoTarget<M>,
        term: impl IntoTerm<M>,
    ) -> Query<'static, M> {
        self.ask(question).about(target).asking(|shared, property| {
            shared.objective(&term.into_term()).map(|term| property.term = Some(term))
        })
    }

    /// Under which valuations does some run reach the target?
    ///
    /// ```
    #[doc = kettle!()]
    /// let answer = kettle.reach(Water::Dry).fix(Param::heat, 5).run()?;
    /// assert_eq!(*answer.constraint(), "heat == 5 && 8 < cutoff && cutoff <= 20".parse()?);
    /// # Ok::<(), pta::Error>(())
    /// ```
    pub fn reach(&self, target: impl IntoTarget<M>) -> Query<'static, M> {
        self.ask(Question::Reach).about(target)
    }

    /// Under which valuations does no run reach the target?
    ///
    /// A model in which time stops is safe for a bad reason. So a short search for a time-lock
    /// follows, and the answer has a warning if it finds one.
    ///
    /// ```
    #[doc = kettle!()]
    /// let answer = kettle.safe(Water::Dry).fix(Param::heat, 5).run()?;
    /// assert_eq!(*answer.constraint(), "heat == 5 && 1 <= cutoff && cutoff <= 8".parse()?);
    /// # Ok::<(), pta::Error>(())
    /// ```
    pub fn safe(&self, target: impl IntoTarget<M>) -> Query<'static, M> {
        self.ask(Question::Safe).about(target)
    }

    /// How soon can the target be reached, and under which valuations?
    ///
    /// ```
    #[doc = kettle!()]
    /// let answer = kettle.min_time(Water::Served).run()?;
    /// assert_eq!(answer.optimum().unwrap(), 3);
    /// assert_eq!(answer.point().unwrap().heat, 3);
    /// # Ok::<(), pta::Error>(())
    /// ```
    pub fn min_time(&self, target: impl IntoTarget<M>) -> Query<'static, M> {
        self.ask(Question::MinTime).about(target)
    }

    /// How soon can the target be reached under each valuation? The answer has the function as its
    /// `arrival_time`, the least value of that as the optimum, and the valuations that reach the
    /// target as the constraint. Many models need a [`deadline`](Query::deadline) for it to end.
    ///
    /// ```
    #[doc = kettle!()]
    /// let answer = kettle.arrival(Water::Served).run()?;
    /// let time = answer.arrival_time().unwrap();
    /// assert_eq!(time.at([("heat", 7), ("cutoff", 8)]).unwrap(), 7);
    /// # Ok::<(), pta::Error>(())
    /// ```
    pub fn arrival(&self, target: impl IntoTarget<M>) -> Query<'static, M> {
        self.ask(Question::Arrival).about(target)
    }

    /// How small can a parameter be while the target is reached, and under which valuations?
    ///
    /// ```
    #[doc = kettle!()]
    /// let answer = kettle.min_param(Water::Dry, Param::cutoff).run()?;
    /// assert_eq!(answer.optimum().unwrap().to_string(), "> 8");
    /// # Ok::<(), pta::Error>(())
    /// ```
    pub fn min_param(
        &self,
        target: impl IntoTarget<M>,
        param: impl IntoParam<M>,
    ) -> Query<'static, M> {
        self.optimise(Question::MinParam, target, param)
    }

    /// How large can a parameter be while the target is reached, and under which valuations?
    ///
    /// ```
    #[doc = kettle!()]
    /// let answer = kettle.max_param(Water::Served, Param::heat).deadline(6).run()?;
    /// assert_eq!(answer.optimum().unwrap(), 6);
    /// # Ok::<(), pta::Error>(())
    /// ```
    pub fn max_param(
        &self,
        target: impl IntoTarget<M>,
        param: impl IntoParam<M>,
    ) -> Query<'static, M> {
        self.optimise(Question::MaxParam, target, param)
    }

    /// How late can a run first reach the target, and under which valuations? Runs that never
    /// arrive do not count; for [`worst_time`](Model::worst_time) they do.
    ///
    /// ```
    #[doc = kettle!()]
    /// let answer = kettle.max_time(Water::Served).run()?;
    /// assert_eq!(answer.optimum().unwrap(), 20);
    /// # Ok::<(), pta::Error>(())
    /// ```
    pub fn max_time(&self, target: impl IntoTarget<M>) -> Query<'static, M> {
        self.ask(Question::MaxTime).about(target)
    }

    /// Within what time is the target [`inevitable`](Model::inevitable) under each valuation? The
    /// answer has the function as its `worst_time`, the least value of that as the optimum, and the
    /// valuations that have such a time as the constraint.
    ///
    /// ```
    #[doc = kettle!()]
    /// let answer = kettle.worst_time(Water::Served).run()?;
    /// let time = answer.worst_time().unwrap();
    /// assert_eq!(time.at([("heat", 4), ("cutoff", 6)]).unwrap(), 6);
    /// # Ok::<(), pta::Error>(())
    /// ```
    pub fn worst_time(&self, target: impl IntoTarget<M>) -> Query<'static, M> {
        self.ask(Question::WorstTime).about(target)
    }

    /// What is the least time within which the target is inevitable, and under which valuations?
    /// This can end where [`worst_time`](Model::worst_time) has endlessly many pieces.
    ///
    /// ```
    #[doc = kettle!()]
    /// let answer = kettle.min_worst_time(Water::Served).run()?;
    /// assert_eq!(answer.optimum().unwrap(), 3);
    /// assert_eq!(*answer.constraint(), "heat == 3 && cutoff == 3".parse()?);
    /// # Ok::<(), pta::Error>(())
    /// ```
    pub fn min_worst_time(&self, target: impl IntoTarget<M>) -> Query<'static, M> {
        self.ask(Question::MinWorstTime).about(target)
    }

    /// How small can a linear term over clocks, parameters and variables be in a state of the
    /// target, and under which valuations? Time passes in those states, and runs go on through
    /// them.
    ///
    /// ```
    #[doc = kettle!()]
    /// let answer = kettle.min_value(Water::Boiled, "x + cutoff").run()?;
    /// assert_eq!(answer.optimum().unwrap(), 6);
    /// # Ok::<(), pta::Error>(())
    /// ```
    pub fn min_value(
        &self,
        target: impl IntoTarget<M>,
        term: impl IntoTerm<M>,
    ) -> Query<'static, M> {
        self.evaluate(Question::MinValue, target, term)
    }

    /// How large can such a term be, and under which valuations?
    ///
    /// ```
    #[doc = kettle!()]
    /// let answer = kettle.max_value(Water::Boiled, "x - heat").run()?;
    /// assert_eq!(answer.optimum().unwrap(), 17);
    /// # Ok::<(), pta::Error>(())
    /// ```
    pub fn max_value(
        &self,
        target: impl IntoTarget<M>,
        term: impl IntoTerm<M>,
    ) -> Query<'static, M> {
        self.evaluate(Question::MaxValue, target, term)
    }

    /// Under which valuations does no run come to a state from which no step is possible, now or
    /// after any delay? A location without edges is such a state, unless [`until`](Query::until)
    /// makes it the end.
    ///
    /// ```
    #[doc = kettle!()]
    /// let answer = kettle.deadlock_free().until(Water::Served | Water::Dry).run()?;
    /// assert_eq!(*answer.constraint(), "3 <= heat && heat <= 10 && heat <= cutoff && cutoff <= 20".parse()?);
    /// # Ok::<(), pta::Error>(())
    /// ```
    pub fn deadlock_free(&self) -> Query<'static, M> {
        self.ask(Question::DeadlockFree)
    }

    /// Under which valuations does no run come to a deadlock in which time cannot pass for ever?
    ///
    /// ```
    #[doc = kettle!()]
    /// let answer = kettle.timelock_free().fix(Param::heat, 5).run()?;
    /// // With an earlier cutoff, the water can neither boil nor go on heating.
    /// assert_eq!(*answer.constraint(), "heat == 5 && 5 <= cutoff && cutoff <= 20".parse()?);
    /// # Ok::<(), pta::Error>(())
    /// ```
    pub fn timelock_free(&self) -> Query<'static, M> {
        self.ask(Question::TimelockFree)
    }

    /// Under which valuations has some run endlessly many steps? It takes any number of
    /// [`through`](Query::through), and [`non_zeno`](Query::non_zeno).
    ///
    /// ```
    #[doc = kettle!()]
    /// let answer = kettle.cycle().non_zeno().run()?;
    /// answer.assert_nowhere();
    /// # Ok::<(), pta::Error>(())
    /// ```
    pub fn cycle(&self) -> Query<'static, M> {
        self.ask(Question::Cycle)
    }

    /// Under which valuations does every run come to the target? A run that gets stuck, goes on for
    /// ever or waits for ever without it refutes that. It takes [`within`](Query::within),
    /// [`non_zeno`](Query::non_zeno) and [`eager`](Query::eager).
    ///
    /// ```
    #[doc = kettle!()]
    /// let answer = kettle.inevitable(Water::Served).within(6).run()?;
    /// assert_eq!(*answer.constraint(), "3 <= heat && heat <= cutoff && cutoff <= 6".parse()?);
    /// # Ok::<(), pta::Error>(())
    /// ```
    pub fn inevitable(&self, target: impl IntoTarget<M>) -> Query<'static, M> {
        self.ask(Question::Inevitable).about(target)
    }

    /// Under which valuations do the actions follow a pattern? This is [`safe`](Model::safe) with
    /// an observer, which a witness shows too.
    ///
    /// ```
    #[doc = kettle!()]
    /// let prompt = pta::Pattern::response(Action::press, Action::pour, 6);
    /// let answer = kettle.satisfies(prompt).assume("heat <= cutoff").run()?;
    /// assert_eq!(*answer.constraint(), "3 <= heat && heat <= cutoff && cutoff <= 6".parse()?);
    /// # Ok::<(), pta::Error>(())
    /// ```
    pub fn satisfies(&self, pattern: Pattern<M>) -> Query<'static, M> {
        self.ask(Question::Satisfies).asking(|shared, property| {
            pattern.checked(shared).map(|pattern| property.pattern = Some(pattern))
        })
    }

    /// Under which valuations are just the same sequences of steps possible as under `point`? That
    /// tells how far the parameters may drift. With [`first`](Query::first), the answer is a convex
    /// part that holds the point.
    ///
    /// ```
    #[doc = kettle!()]
    /// let answer = kettle.same_behaviour([("heat", 4), ("cutoff", 6)]).run()?;
    /// assert_eq!(*answer.constraint(), "3 <= heat && heat <= cutoff && cutoff <= 8".parse()?);
    /// # Ok::<(), pta::Error>(())
    /// ```
    pub fn same_behaviour(&self, point: impl Into<Valuation>) -> Query<'static, M> {
        self.ask(Question::SameBehaviour).asking(|shared, property| {
            for (name, value) in point.into().iter() {
                property.around.push((param_id(&shared.network, name)?, value.into()));
            }
            Ok(())
        })
    }

    /// Under which valuations is the target [`inevitable`](Model::inevitable) from every state in
    /// which the trigger holds? It takes the same options.
    ///
    /// ```
    #[doc = kettle!()]
    /// let answer = kettle.leads_to(Water::Boiled, Water::Served).within(2).fix(Param::heat, 4).run()?;
    /// answer.assert_at([("heat", 4), ("cutoff", 6)]);
    /// assert!(!answer.holds_at([("heat", 4), ("cutoff", 7)])?);
    /// # Ok::<(), pta::Error>(())
    /// ```
    pub fn leads_to(
        &self,
        trigger: impl IntoTarget<M>,
        target: impl IntoTarget<M>,
    ) -> Query<'static, M> {
        self.ask(Question::LeadsTo).about(target).asking(|shared, property| {
            shared
                .predicate(&trigger.into_target().tree)
                .map(|trigger| property.trigger = Some(trigger))
        })
    }
}
