:- module(pybee_store,
          [ new_store/1, setting/2, origin/1, set_origin/1, charge/1, foresee/1, budget/1,
            checkpoint/0, checkpoint/1,
            keep/3, keep_new/4, revisit/1, retire/1, alive/1, propagate/0, live_constraints/1,
            forget_constraints/0, settle/0, constraint/2, on_behalf/2, replace/2,
            set_setting/2, saved/3, save/2,
            variable_id/2, bind/2, redirect/3, outranks/2, wake_watchers/1
          ]).
:- use_module(library(lists), [append/3, reverse/2]).
:- set_prolog_flag(optimise, true).

/** <module> The constraint store and its scheduler

A constraint is a goal that lacks its last argument, a propagator. Calling
it applies its rules. It fails if it cannot hold, and it leaves the store
unless it calls keep/3. A kept constraint is called again whenever one of
its variables changes, and at no other time.

The module of a kept constraint also defines emit//1, and decompose/2 if
the constraint is staged. All state is undone on backtracking.
*/

:- meta_predicate keep(?, :, +), keep_new(-, :, +, -), on_behalf(+, 0), replace(+, 0).

%!  survey(+Propagators:list) is semidet.
%
%   Called with the staged Propagators before they are decomposed.

:- multifile survey/1.

%!  new_store(+Settings:dict) is det.
%
%   Start with no constraints. Settings holds `max_clauses`, the options
%   that rules read through setting/2, and `checkpoint`, a goal that is
%   called every few milliseconds.

new_store(Settings) :-
    put_dict(saved, Settings, saved{}, Own),
    b_setval(pybee_settings, Own),
    get_dict(max_clauses, Settings, Budget),
    b_setval(pybee_counters, counters(0, Budget, 0, 0)),
    b_setval(pybee_queues, queues([], [], [], [])).

%!  setting(+Name, -Value) is det.

setting(Name, Value) :-
    b_getval(pybee_settings, Settings),
    get_dict(Name, Settings, Value).

%!  set_setting(+Name, +Value) is det.

set_setting(Name, Value) :-
    b_getval(pybee_settings, Settings),
    b_set_dict(Name, Settings, Value).

%!  saved(+Name, +Default, -Value) is det.
%!  save(+Name, +Value) is det.
%
%   What rules remember about the store as a whole.

saved(Name, Default, Value) :-
    setting(saved, Saved),
    (   get_dict(Name, Saved, Own)
    ->  Value = Own
    ;   Value = Default
    ).

save(Name, Value) :-
    setting(saved, Saved0),
    put_dict(Name, Saved0, Value, Saved),
    set_setting(saved, Saved).

%!  origin(-Origin:integer) is det.
%!  set_origin(+Origin:integer) is det.
%
%   The position of the source constraint that the current work is for.

origin(Origin) :-
    b_getval(pybee_counters, counters(_, _, _, Origin)).

set_origin(Origin) :-
    b_getval(pybee_counters, Counters),
    nb_setarg(4, Counters, Origin).

%!  charge(+Clauses:integer) is det.
%
%   Account for work that will end as at least Clauses clauses.
%
%   @error resource_error(clauses) with context origin(Origin).

charge(Clauses) :-
    b_getval(pybee_counters, Counters),
    Counters = counters(_, Budget0, _, Origin),
    Budget is Budget0-Clauses,
    (   Budget >= 0
    ->  nb_setarg(2, Counters, Budget),
        count_steps(Counters, Clauses)
    ;   throw(error(resource_error(clauses), origin(Origin)))
    ).

%!  foresee(+Clauses:integer) is det.
%
%   Raise now what charging for Clauses would, but charge nothing.

foresee(Clauses) :-
    budget(Budget),
    (   Clauses > Budget
    ->  charge(Clauses)
    ;   true
    ).

%!  budget(-Clauses:integer) is det.
%
%   How much may still be charged.

budget(Clauses) :-
    b_getval(pybee_counters, counters(_, Clauses, _, _)).

%!  checkpoint is det.
%!  checkpoint(+Steps:integer) is det.
%
%   Count one step of work, or Steps, towards the next call of the checkpoint goal.

checkpoint :-
    checkpoint(1).

checkpoint(Steps) :-
    b_getval(pybee_counters, Counters),
    count_steps(Counters, Steps).

count_steps(Counters, More) :-
    Counters = counters(_, _, Steps0, _),
    Steps is Steps0+More,
    (   Steps < 256
    ->  nb_setarg(3, Counters, Steps)
    ;   nb_setarg(3, Counters, 0),
        setting(checkpoint, Goal),
        call(Goal)
    ).

		 /*******************************
		 *          PROPAGATORS         *
		 *******************************/

%!  keep(?Propagator, :Constraint, +Schedule) is det.
%
%   Keep Constraint in the store. Propagator is unbound when a constraint
%   is new; it then starts to watch the variables of Constraint, so a rule
%   may later shrink its constraint but not add variables to it. Keep a
%   constraint before making inferences that should wake it again.
%
%   Schedule is `quick`, `slow` (runs when nothing quick is waiting), or
%   either inside staged/1 (decomposed when nothing at all is waiting).
%   A `passive` constraint is never called: it only waits to be emitted.

keep(Propagator, Constraint, Schedule) :-
    (   nonvar(Propagator)
    ->  setarg(1, Propagator, idle),
        setarg(2, Propagator, Constraint)
    ;   b_getval(pybee_counters, Counters),
        Counters = counters(_, _, _, Origin),
        count_steps(Counters, 1),
        b_getval(pybee_queues, Queues),
        Queues = queues(_, _, Staged, All),
        Propagator = propagator(idle, Constraint, Queue, Origin),
        setarg(4, Queues, [Propagator|All]),
        (   Schedule = staged(Speed)
        ->  setarg(3, Queues, [Propagator|Staged])
        ;   Speed = Schedule
        ),
        (   Speed == passive
        ->  Queue = none
        ;   (   Speed == quick
            ->  Queue = 1
            ;   Queue = 2
            ),
            term_variables(Constraint, Variables),
            watch(Variables, Propagator, Counters, _)
        )
    ).

%!  keep_new(-Propagator, :Constraint, +Variables:list, -Ids:list(integer)) is det.
%
%   The short way to keep a new `quick` constraint, for one who knows its
%   Variables and wants their ids.

keep_new(Propagator, Constraint, Variables, Ids) :-
    b_getval(pybee_counters, Counters),
    Counters = counters(_, _, _, Origin),
    count_steps(Counters, 1),
    b_getval(pybee_queues, Queues),
    Queues = queues(_, _, _, All),
    Propagator = propagator(idle, Constraint, 1, Origin),
    setarg(4, Queues, [Propagator|All]),
    watch(Variables, Propagator, Counters, Ids).

%!  revisit(+Propagator) is det.
%
%   Wake a kept constraint though nothing has changed.

revisit(Propagator) :-
    b_getval(pybee_queues, Queues),
    wake([Propagator], Queues).

%!  retire(+Propagator) is det.
%
%   Undo keep/3.

retire(Propagator) :-
    setarg(1, Propagator, dead).

%!  alive(+Propagator) is semidet.

alive(propagator(State, _, _, _)) :-
    State \== dead.

%!  constraint(+Propagator, ?Constraint) is semidet.
%
%   Propagator is alive, and Constraint is its module-qualified constraint.

constraint(propagator(State, Constraint, _, _), Constraint) :-
    State \== dead.

%!  on_behalf(+Propagator, :Goal) is semidet.
%!  replace(+Propagator, :Goal) is semidet.
%
%   Call Goal for the source constraint of Propagator, which replace/2 retires.

on_behalf(propagator(_, _, _, Origin), Goal) :-
    set_origin(Origin),
    once(Goal).

replace(Propagator, Goal) :-
    retire(Propagator),
    on_behalf(Propagator, Goal).

%!  live_constraints(-Pairs:list(pair)) is det.
%
%   Pairs holds Origin-Constraint for what is in the store, oldest first.

live_constraints(Pairs) :-
    b_getval(pybee_queues, queues(_, _, _, All)),
    live_constraints(All, [], Pairs).

live_constraints([], Pairs, Pairs).
live_constraints([propagator(State, Constraint, _, Origin)|Rest], Pairs0, Pairs) :-
    (   State == dead
    ->  live_constraints(Rest, Pairs0, Pairs)
    ;   live_constraints(Rest, [Origin-Constraint|Pairs0], Pairs)
    ).

%!  forget_constraints is det.
%
%   Let go of the constraints for good, so that they can become garbage.

forget_constraints :-
    b_getval(pybee_queues, Queues),
    nb_setarg(4, Queues, []).

		 /*******************************
		 *           VARIABLES          *
		 *******************************/

% The attribute of a bit or an integer is node(Id, Watchers, Rank).

watch([], _, _, []).
watch([Variable|Variables], Propagator, Counters, [Id|Ids]) :-
    (   get_attr(Variable, pybee_store, Node)
    ->  Node = node(Id, Watchers, _),
        setarg(2, Node, [Propagator|Watchers])
    ;   Counters = counters(Last, _, _, _),
        Id is Last+1,
        nb_setarg(1, Counters, Id),
        put_attr(Variable, pybee_store, node(Id, [Propagator], 0))
    ),
    watch(Variables, Propagator, Counters, Ids).

node(Variable, Node) :-
    (   get_attr(Variable, pybee_store, Node)
    ->  true
    ;   new_node(Variable, Node)
    ).

new_node(Variable, Node) :-
    b_getval(pybee_counters, Counters),
    Counters = counters(Last, _, _, _),
    Id is Last+1,
    nb_setarg(1, Counters, Id),
    Node = node(Id, [], 0),
    put_attr(Variable, pybee_store, Node).

%!  variable_id(@Variable, -Id:positive_integer) is det.
%
%   Unlike the standard order of variables, ids do not depend on addresses.

variable_id(Variable, Id) :-
    (   get_attr(Variable, pybee_store, Node)
    ->  true
    ;   new_node(Variable, Node)
    ),
    Node = node(Id, _, _).

%!  bind(-Variable, +Constant) is det.
%
%   Unify Variable with Constant and wake its watchers.

bind(Variable, Constant) :-
    wake_watchers(Variable),
    del_attrs(Variable),
    Variable = Constant.

%!  redirect(-Variable, +Term, @Survivor) is det.
%
%   Unify Variable with Term, whose one variable Survivor takes over its
%   watchers. Only those wake: whatever mentions both is among them.

redirect(Variable, Term, Survivor) :-
    (   get_attr(Variable, pybee_store, node(_, Moved, LostRank))
    ->  node(Survivor, Node),
        Node = node(_, Watchers0, Rank0),
        append(Moved, Watchers0, Watchers),
        setarg(2, Node, Watchers),
        Rank is max(Rank0, LostRank+1),
        setarg(3, Node, Rank),
        bind(Variable, Term)
    ;   del_attrs(Variable),
        Variable = Term
    ).

%!  outranks(@Variable, @Other) is semidet.
%
%   Variable should survive a merge with Other. Merging by rank keeps
%   chains of bindings short.

outranks(Variable, Other) :-
    (   get_attr(Other, pybee_store, node(_, _, OtherRank))
    ->  get_attr(Variable, pybee_store, node(_, _, Rank)),
        Rank >= OtherRank
    ;   true
    ).

%!  wake_watchers(@Variable) is det.

wake_watchers(Variable) :-
    (   get_attr(Variable, pybee_store, node(_, Watchers, _))
    ->  b_getval(pybee_queues, Queues),
        wake(Watchers, Queues)
    ;   true
    ).

wake([], _).
wake([Propagator|Propagators], Queues) :-
    Propagator = propagator(State, _, Queue, _),
    (   State == idle
    ->  setarg(1, Propagator, queued),
        arg(Queue, Queues, Waiting),
        setarg(Queue, Queues, [Propagator|Waiting])
    ;   true
    ),
    wake(Propagators, Queues).

		 /*******************************
		 *           FIXPOINT           *
		 *******************************/

%!  propagate is semidet.
%
%   Run rules and decompositions to a fixpoint. Fails on a contradiction.

propagate :-
    b_getval(pybee_queues, Queues),
    settle(Queues),
    take(3, Queues, Staged),
    (   Staged == []
    ->  true
    ;   reverse(Staged, OldestFirst),
        (   clause(survey(_), _)
        ->  once(survey(OldestFirst))
        ;   true
        ),
        decompose_each(OldestFirst, Queues),
        propagate
    ).

%!  settle is semidet.
%
%   Run the rules to their fixpoint, and decompose nothing.

settle :-
    b_getval(pybee_queues, Queues),
    settle(Queues).

% Each batch runs against the order in which it was woken. Successive batches
% thus alternate, and bounds cross a chain of constraints in either direction
% in a few batches rather than one link per batch.
settle(Queues) :-
    settle_quick(Queues),
    take(2, Queues, Batch),
    (   Batch == []
    ->  true
    ;   run_slow(Batch, Queues),
        settle(Queues)
    ).

settle_quick(Queues) :-
    take(1, Queues, Batch),
    (   Batch == []
    ->  true
    ;   run_quick(Batch),
        settle_quick(Queues)
    ).

take(Position, Queues, Batch) :-
    arg(Position, Queues, Batch),
    (   Batch == []
    ->  true
    ;   setarg(Position, Queues, [])
    ).

run_quick([]).
run_quick([Propagator|Propagators]) :-
    run(Propagator),
    run_quick(Propagators).

run_slow([], _).
run_slow([Propagator|Propagators], Queues) :-
    run(Propagator),
    settle_quick(Queues),
    run_slow(Propagators, Queues).

run(Propagator) :-
    (   enter(Propagator, Constraint)
    ->  call(Constraint, Propagator),
        !
    ;   true
    ).

decompose_each([], _).
decompose_each([Propagator|Propagators], Queues) :-
    (   enter(Propagator, Module:Constraint)
    ->  once(Module:decompose(Constraint, Propagator)),
        settle(Queues)
    ;   true
    ),
    decompose_each(Propagators, Queues).

enter(Propagator, Constraint) :-
    Propagator = propagator(State, Constraint, _, Origin),
    State \== dead,
    setarg(1, Propagator, dead),
    b_getval(pybee_counters, Counters),
    nb_setarg(4, Counters, Origin),
    count_steps(Counters, 1).
