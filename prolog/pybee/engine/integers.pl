:- module(pybee_integers,
          [ no_integers/0, new_integer/2, new_integer/3, open_integers/1,
            normal/2, affine/4, minus/2, view_sum/4,
            bounds/3, sum_bounds/4, size/2, domain/2, values/2, contains/2, wide/1,
            at_least/2, at_most/2, within/3, restrict/2, restrict_to_values/2, exclude_values/2,
            exclude_value/2, upper_step/4, change_count/2, mergeable/2, merge/2,
            slot/3, set_slot/3, without_bits/1, indexed_literal/4
          ]).
:- use_module(domains).
:- use_module(store).
:- set_prolog_flag(optimise, true).

/** <module> Integers, their domains and views

An integer is a constant or view(Scale, Base, Offset), for Scale*Base+Offset.
Base is a variable that carries a domain, until it is unified with an integer
in turn. So integers that are equal up to scale and offset share one base, and
with it one set of bits. Bits are made on demand (see unary.pl and binary.pl),
which lets domains shrink before anything is spent on them.
*/

% The attribute of a base is state(Low, High, Size, Domain, Changes, Slots).

%!  no_integers is det.
%
%   Forget the integers of an earlier store.

no_integers :-
    b_setval(pybee_integers, []).

%!  new_integer(+Domain, -Integer) is semidet.
%!  new_integer(+Low, +High, -Integer) is semidet.
%
%   Fails if there is no value.

new_integer(Low, High, Integer) :-
    Low =< High,
    new_integer([Low-High], Integer).

new_integer(Domain, Integer) :-
    domain_extent(Domain, Low, High, Size, _),
    (   Size =:= 1
    ->  Integer = Low
    ;   Slots = slots(none, none, none, none, none, none, none, none),
        put_attr(Base, pybee_integers, state(Low, High, Size, Domain, 0, Slots)),
        Integer = view(1, Base, 0),
        b_getval(pybee_integers, Bases),
        b_setval(pybee_integers, [Base|Bases])
    ).

%!  open_integers(-Bases:list) is det.
%
%   The bases that are still variables, oldest first.

open_integers(Bases) :-
    b_getval(pybee_integers, All),
    unbound(All, [], Bases).

unbound([], Bases, Bases).
unbound([Base|Rest], Bases0, Bases) :-
    (   var(Base)
    ->  unbound(Rest, [Base|Bases0], Bases)
    ;   unbound(Rest, Bases0, Bases)
    ).

%!  slot(@Base, +Name, -Value) is semidet.
%!  set_slot(@Base, +Name, +Value) is det.
%
%   What other modules attach to a base, `none` at first. slot/3 fails if
%   Base is not a base.

slot(Base, Name, Value) :-
    get_attr(Base, pybee_integers, State),
    State = state(_, _, _, _, _, Slots),
    slot(Name, _, Slots, Own),
    Value = Own.

set_slot(Base, Name, Value) :-
    get_attr(Base, pybee_integers, State),
    State = state(_, _, _, _, _, Slots),
    slot(Name, Position, Slots, _),
    setarg(Position, Slots, Value).

slot(order,    1, slots(X, _, _, _, _, _, _, _), X).
slot(direct,   2, slots(_, X, _, _, _, _, _, _), X).
slot(binary,   3, slots(_, _, X, _, _, _, _, _), X).
slot(operand,  4, slots(_, _, _, X, _, _, _, _), X).
slot(tests,    5, slots(_, _, _, _, X, _, _, _), X).
slot(causes,   6, slots(_, _, _, _, _, X, _, _), X).
slot(excluded, 7, slots(_, _, _, _, _, _, X, _), X).
slot(leading,  8, slots(_, _, _, _, _, _, _, X), X).

%!  without_bits(@Base) is semidet.
%
%   Nothing has asked Base for a literal yet.

without_bits(Base) :-
    get_attr(Base, pybee_integers, State),
    State = state(_, _, _, _, _, slots(none, none, none, _, none, _, _, _)).

%!  upper_step(+Integer, -Low, -High, -Literal) is semidet.
%
%   Integer has the two values Low and High, and an order bit that says
%   which. This is the short way for integers that are hardly more than bits.

upper_step(view(Scale, Base, Offset), Low, High, Literal) :-
    get_attr(Base, pybee_integers, State),
    State = state(Min, Max, 2, _, _, slots(steps([_, _-Bit], _), _, _, _, _, _, _, _)),
    (   Scale > 0
    ->  Low is Scale*Min+Offset,
        High is Scale*Max+Offset,
        Literal = Bit
    ;   Scale < 0,
        Low is Scale*Max+Offset,
        High is Scale*Min+Offset,
        Literal = -Bit
    ).

%!  indexed_literal(+Encoding, +Integer, +Value, -Literal) is semidet.
%
%   The short way to an `order` or `direct` bit that exists already. It works
%   for an unscaled Integer, and a Value within its bounds and before any hole.

indexed_literal(Encoding, view(1, Base, Offset), Value, Literal) :-
    get_attr(Base, pybee_integers, State),
    State = state(Low, High, _, _, _, slots(Order, Direct, _, _, _, _, _, _)),
    Own is Value-Offset,
    Own =< High,
    (   Encoding == order
    ->  Own > Low,
        Order = steps(_, Index)
    ;   Own >= Low,
        Direct = steps(_, Index)
    ),
    arg(1, Index, First),
    First = Least-_,
    Position is Own-Least+1,
    arg(Position, Index, Step),
    Step = Own-Literal.

%!  change_count(@Base, -Count) is semidet.
%
%   How often the domain of Base has shrunk.

change_count(Base, Count) :-
    get_attr(Base, pybee_integers, State),
    State = state(_, _, _, _, Count, _).

		 /*******************************
		 *           INSPECTION         *
		 *******************************/

%!  normal(+Integer, -Normal) is det.
%
%   Normal is a constant, or a view whose base is a variable.

normal(Integer, Normal) :-
    (   Integer = view(Scale, Base, Offset),
        nonvar(Base)
    ->  affine(Scale, Base, Offset, Normal)
    ;   Normal = Integer
    ).

%!  affine(+Scale, +Integer, +Offset, -Normal) is det.
%
%   Normal is Scale*Integer+Offset in normal form.

affine(Scale, Integer, Offset, Normal) :-
    (   Integer = view(InnerScale, Base, InnerOffset)
    ->  NewScale is Scale*InnerScale,
        NewOffset is Scale*InnerOffset+Offset,
        (   NewScale =:= 0
        ->  Normal = NewOffset
        ;   var(Base)
        ->  Normal = view(NewScale, Base, NewOffset)
        ;   affine(NewScale, Base, NewOffset, Normal)
        )
    ;   Normal is Scale*Integer+Offset
    ).

%!  minus(+Integer, -Negated) is det.

minus(Integer, Negated) :-
    affine(-1, Integer, 0, Negated).

%!  view_sum(+X, +Sign, +Y, -Sum) is semidet.
%
%   Sum is X+Sign*Y, for integers in normal form that have at most one base.

view_sum(X, Sign, Y, Sum), integer(Y) =>
    Offset is Sign*Y,
    affine(1, X, Offset, Sum).
view_sum(X, Sign, Y, Sum), integer(X) =>
    affine(Sign, Y, X, Sum).
view_sum(view(A, Base, B), Sign, view(C, Base, D), Sum) =>
    Scale is A+Sign*C,
    Offset is B+Sign*D,
    affine(Scale, view(1, Base, 0), Offset, Sum).
view_sum(_, _, _, _) =>
    fail.

%!  bounds(+Integer, -Low, -High) is det.

bounds(Integer, Low, High) :-
    (   Integer = view(Scale, Base, Offset)
    ->  (   var(Base)
        ->  get_attr(Base, pybee_integers, State),
            State = state(Min, Max, _, _, _, _)
        ;   bounds(Base, Min, Max)
        ),
        (   Scale > 0
        ->  Low is Scale*Min+Offset,
            High is Scale*Max+Offset
        ;   Low is Scale*Max+Offset,
            High is Scale*Min+Offset
        )
    ;   Low = Integer,
        High = Integer
    ).

%!  sum_bounds(+Integers, +Constant, -Min, -Max) is det.

sum_bounds(Integers, Constant, Min, Max) :-
    sum_bounds(Integers, Constant, Constant, Min, Max).

sum_bounds([], Min, Max, Min, Max).
sum_bounds([Integer|Integers], Min0, Max0, Min, Max) :-
    bounds(Integer, Low, High),
    Min1 is Min0+Low,
    Max1 is Max0+High,
    sum_bounds(Integers, Min1, Max1, Min, Max).

base_domain(Base, Domain) :-
    get_attr(Base, pybee_integers, State),
    State = state(_, _, _, Domain, _, _).

%!  size(+Integer, -Size) is det.

size(Integer, Size) :-
    (   Integer = view(Scale, Base, _),
        Scale \== 0
    ->  (   var(Base)
        ->  get_attr(Base, pybee_integers, State),
            State = state(_, _, Size, _, _, _)
        ;   size(Base, Size)
        )
    ;   Size = 1
    ).

%!  domain(+Integer, -Domain) is det.
%!  values(+Integer, -Values:ordset) is det.
%
%   These may take time in the number of values: not for wide views.

domain(Integer, Domain) :-
    normal(Integer, Normal),
    (   Normal = view(Scale, Base, Offset)
    ->  base_domain(Base, BaseDomain),
        domain_image(BaseDomain, Scale, Offset, Domain)
    ;   Domain = [Normal-Normal]
    ).

values(Integer, Values) :-
    domain(Integer, Domain),
    domain_values(Domain, Values).

%!  contains(+Integer, +Value) is semidet.

contains(Integer, Value) :-
    normal(Integer, Normal),
    (   Normal = view(Scale, Base, Offset)
    ->  (Value-Offset) mod Scale =:= 0,
        BaseValue is (Value-Offset)//Scale,
        base_domain(Base, Domain),
        domain_contains(Domain, BaseValue)
    ;   Normal =:= Value
    ).

%!  wide(+Integer) is semidet.
%
%   Integer has too many values for a bit each.

wide(Integer) :-
    size(Integer, Size),
    setting(unary_limit, Limit),
    Size > Limit.

		 /*******************************
		 *           NARROWING          *
		 *******************************/

%!  at_least(+Integer, +Min) is semidet.
%!  at_most(+Integer, +Max) is semidet.
%!  within(+Integer, +Min, +Max) is semidet.

at_least(Integer, Min) :-
    (   Integer = view(Scale, Base, Offset)
    ->  (   Scale > 0
        ->  Bound is -((Offset-Min) div Scale),
            base_at_least(Base, Bound)
        ;   Bound is (Min-Offset) div Scale,
            base_at_most(Base, Bound)
        )
    ;   Integer >= Min
    ).

at_most(Integer, Max) :-
    (   Integer = view(Scale, Base, Offset)
    ->  (   Scale > 0
        ->  Bound is (Max-Offset) div Scale,
            base_at_most(Base, Bound)
        ;   Bound is -((Offset-Max) div Scale),
            base_at_least(Base, Bound)
        )
    ;   Integer =< Max
    ).

within(Integer, Min, Max) :-
    at_least(Integer, Min),
    at_most(Integer, Max).

base_at_least(Base, Min) :-
    (   nonvar(Base)
    ->  at_least(Base, Min)
    ;   get_attr(Base, pybee_integers, State),
        State = state(Low, _, _, Domain0, _, _),
        Min > Low
    ->  domain_from(Domain0, Min, Domain),
        narrow(Base, State, Domain)
    ;   true
    ).

base_at_most(Base, Max) :-
    (   nonvar(Base)
    ->  at_most(Base, Max)
    ;   get_attr(Base, pybee_integers, State),
        State = state(_, High, _, Domain0, _, _),
        Max < High
    ->  domain_upto(Domain0, Max, Domain),
        narrow(Base, State, Domain)
    ;   true
    ).

%!  restrict(+Integer, +Domain) is semidet.
%!  exclude_values(+Integer, +Domain) is semidet.
%
%   Integer is in Domain, or outside it.

restrict(Integer, Domain) :-
    normal(Integer, Normal),
    (   Normal = view(Scale, Base, Offset)
    ->  domain_preimage(Domain, Scale, Offset, Allowed),
        base_domain(Base, Old),
        domain_intersection(Old, Allowed, New),
        update(Base, Old, New)
    ;   domain_contains(Domain, Normal)
    ).

exclude_values(Integer, Domain) :-
    normal(Integer, Normal),
    (   Normal = view(Scale, Base, Offset)
    ->  domain_preimage(Domain, Scale, Offset, Removed),
        base_domain(Base, Old),
        domain_difference(Old, Removed, New),
        update(Base, Old, New)
    ;   \+ domain_contains(Domain, Normal)
    ).

%!  exclude_value(+Integer, +Value) is semidet.
%
%   As exclude_values/2. Each new hole takes time in the number of holes,
%   so a domain that has changed often gets its next ones in a batch.

exclude_value(Integer, Value) :-
    (   normal(Integer, view(Scale, Base, Offset)),
        change_count(Base, Changes),
        Changes > 32,
        (Value-Offset) mod Scale =:= 0
    ->  Hole is (Value-Offset)//Scale,
        (   slot(Base, excluded, Batch),
            Batch = holes(Holes)
        ->  setarg(1, Batch, [Hole|Holes])
        ;   Batch = holes([Hole]),
            set_slot(Base, excluded, Batch),
            keep(Propagator, exclude_batch(Base, Batch), slow),
            revisit(Propagator)
        )
    ;   exclude_values(Integer, [Value-Value])
    ).

exclude_batch(Base, holes(Holes), _) :-
    (   var(Base)
    ->  set_slot(Base, excluded, none)
    ;   true
    ),
    values_domain(Holes, Domain),
    exclude_values(view(1, Base, 0), Domain).

%!  restrict_to_values(+Integer, +Values:list) is semidet.

restrict_to_values(Integer, Values) :-
    values_domain(Values, Domain),
    restrict(Integer, Domain).

update(Base, Old, New) :-
    (   Old == New
    ->  true
    ;   get_attr(Base, pybee_integers, State),
        narrow(Base, State, New)
    ).

narrow(Base, State, Domain) :-
    domain_extent(Domain, Low, High, Size, Intervals),
    (   Size =:= 1
    ->  bind(Base, Low)
    ;   State = state(_, _, _, _, Changes0, _),
        Changes is Changes0+1,
        setarg(1, State, Low),
        setarg(2, State, High),
        setarg(3, State, Size),
        setarg(4, State, Domain),
        setarg(5, State, Changes),
        % A domain with many holes is slow to change.
        checkpoint(Intervals),
        (   creeping(Base, State)
        ->  true
        ;   wake_watchers(Base)
        )
    ).

% 2*x < y and y < 2*x+1 may shave one value at a time off a billion, in ways
% that cycles.pl does not see. Past a number of changes a wide integer stops
% waking rules; the solver takes over.
creeping(Base, state(_, _, _, _, Changes, slots(none, none, _, _, _, _, _, _))) :-
    Changes > 100,
    saved(labelling, no, no),
    wide(view(1, Base, 0)).

		 /*******************************
		 *           EQUALITY           *
		 *******************************/

%!  mergeable(+View1, +View2) is semidet.
%
%   Unary bits follow their base into a merge, but binary bits cannot.

mergeable(view(_, Base1, _), view(_, Base2, _)) :-
    slot(Base1, binary, none),
    slot(Base2, binary, none).

%!  merge(+View1, +View2) is semidet.
%
%   Unify mergeable views in normal form that have different bases.

merge(view(A, X, B), view(C, Y, D)) :-
    Divisor is gcd(A, C),
    (D-B) mod Divisor =:= 0,
    ScaleX is A//Divisor,
    ScaleY is C//Divisor,
    Gap is (D-B)//Divisor,
    solve(ScaleX, X, ScaleY, Y, Gap).

% A*X = C*Y+Gap, where A and C are coprime.
solve(A, X, C, Y, Gap), abs(A) =:= 1, ( abs(C) > 1 ; outranks(Y, X) ) =>
    Scale is A*C,
    Offset is A*Gap,
    eliminate(X, view(Scale, Y, Offset)).
solve(A, X, C, Y, Gap), abs(C) =:= 1 =>
    Scale is A*C,
    Offset is -C*Gap,
    eliminate(Y, view(Scale, X, Offset)).
% All solutions are X0+C*T and Y0+A*T for one new integer T.
solve(A, X, C, Y, Gap) =>
    bezout(A, C, U, V),
    X0 is U*Gap,
    Y0 is -V*Gap,
    base_domain(X, DomainX),
    domain_preimage(DomainX, C, X0, DomainT),
    new_integer(DomainT, T),
    eliminate(X, view(C, T, X0)),
    eliminate(Y, view(A, T, Y0)).

% A*U+C*V = 1.
bezout(A, 0, U, V) =>
    U = A,
    V = 0.
bezout(A, C, U, V) =>
    Rest is A mod C,
    bezout(C, Rest, V0, V1),
    U = V1,
    V is V0-(A div C)*V1.

eliminate(Base, Integer) :-
    base_domain(Base, Domain),
    restrict(Integer, Domain),
    normal(Integer, Normal),
    (   Normal = view(_, Survivor, _)
    ->  redirect(Base, Normal, Survivor)
    ;   bind(Base, Normal)
    ).
