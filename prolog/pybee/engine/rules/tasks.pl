:- module(pybee_tasks,
          [ new_task/5, task_end/3, mirrored/2, windows/2, positive/2, ends_by/3, no_later/3,
            either_order_clauses/3, shared/3, integer_key/2
          ]).
:- use_module('../forecasts').
:- use_module('../integers').
:- use_module('../literals').
:- use_module('../sharing').
:- use_module('../store').
:- use_module(linear).
:- set_prolog_flag(optimise, true).

/** <module> Tasks, their time windows, and the bits that resources share

A task is task(Start, Duration, End, Demand, Present). If the literal Present
holds, it uses Demand from Start up to, but not including, End.

A window is a snapshot of its bounds:

    window(Est, Lst, Ect, Lct, Length, Height, Sure, Task)

The task starts from Est to Lst and ends from Ect to Lct. Length and Height
are the least duration and demand, and Sure is `true` if it is present.
*/

%!  new_task(+Start, +Duration, +Demand, +Present, -Task) is semidet.
%
%   A task that is present has no negative duration or demand.

new_task(Start, Duration, Demand, Present, task(Start, Duration, End, Demand, Present)) :-
    relate(0, =<, Duration, if(Present)),
    relate(0, =<, Demand, if(Present)),
    task_end(Start, Duration, End).

%!  task_end(+Start, +Duration, -End) is semidet.

task_end(Start0, Duration0, End) :-
    normal(Start0, Start),
    normal(Duration0, Duration),
    (   view_sum(Start, 1, Duration, Sum)
    ->  End = Sum
    ;   sum_bounds([Start, Duration], 0, Min, Max),
        new_integer(Min, Max, End),
        linear([Start, Duration, view(-1, End, 0)], =, if(1), auto)
    ).

%!  windows(+Tasks, -Windows:list) is det.
%
%   The windows of the tasks that may use something.

windows([], []).
windows([Task|Tasks], Windows) :-
    Task = task(Start, Duration, End, Demand, Present0),
    literal(Present0, Present),
    bounds(Duration, Shortest, Longest),
    bounds(Demand, Least, Most),
    (   Present \== -1,
        Longest > 0,
        Most > 0
    ->  bounds(Start, Est, Lst),
        (   Shortest =:= Longest
        ->  Ect is Est+Shortest,
            Lct is Lst+Shortest
        ;   bounds(End, Ect, Lct)
        ),
        Length is max(Shortest, 0),
        Height is max(Least, 0),
        ( Present == 1 -> Sure = true ; Sure = false ),
        Windows = [window(Est, Lst, Ect, Lct, Length, Height, Sure, Task)|Rest],
        windows(Tasks, Rest)
    ;   windows(Tasks, Windows)
    ).

%!  mirrored(+Window, -Mirrored) is det.
%
%   The same with time running backwards, so that a rule for starts serves for ends.

mirrored(window(Est, Lst, Ect, Lct, Length, Height, Sure, Task),
         window(Est1, Lst1, Ect1, Lct1, Length, Height, Sure, Task1)) :-
    Task = task(Start, Duration, End, Demand, Present),
    Task1 = task(view(-1, End, 0), Duration, view(-1, Start, 0), Demand, Present),
    Est1 is -Lct,
    Lst1 is -Ect,
    Ect1 is -Lst,
    Lct1 is -Est.

%!  positive(+Integer, -Literal) is semidet.
%
%   Literal says that Integer is above zero.

positive(Integer, Literal) :-
    bounds(Integer, Low, _),
    (   Low > 0
    ->  Literal = 1
    ;   integer_key(Integer, Key),
        shared(positive(Key), Literal, relate(1, =<, Integer, iff(Literal)))
    ).

%!  ends_by(+End, +Start, -Literal) is semidet.
%
%   Literal implies End =< Start. It is shared, so a caller must leave it
%   free to hold whenever the comparison does.

ends_by(End, Start, Literal) :-
    bounds(End, Ect, Lct),
    bounds(Start, Est, Lst),
    (   Lct =< Est
    ->  Literal = 1
    ;   Ect > Lst
    ->  Literal = -1
    ;   integer_key(End, EndKey),
        integer_key(Start, StartKey),
        shared(ends_by(EndKey, StartKey), Literal, relate(End, =<, Start, if(Literal)))
    ).

%!  either_order_clauses(+Start1-End1, +Start2-End2, -Clauses:integer) is det.
%
%   The least that ends_by/3 takes for two tasks, both ways round.

either_order_clauses(Start1-End1, Start2-End2, Clauses) :-
    comparison_clauses(order, End1, Start2, Before),
    comparison_clauses(order, End2, Start1, After),
    Clauses is Before+After.

%!  no_later(+Start, +Other, -Literal) is semidet.
%
%   Literal says that Start =< Other.

no_later(Start, Other, Literal) :-
    integer_key(Start, Key),
    integer_key(Other, OtherKey),
    shared(no_later(Key, OtherKey), Literal, relate(Start, =<, Other, iff(Literal))).

%!  integer_key(+Integer, -Key) is det.
%
%   Key is ground, and only equal integers have the same.

integer_key(Integer, Key) :-
    normal(Integer, Normal),
    (   Normal = view(Scale, Base, Offset)
    ->  variable_id(Base, Id),
        Key = view(Id, Scale, Offset)
    ;   Key = Normal
    ).

%!  shared(+Key, -Value, :Define) is semidet.
%
%   Call Define to give Value, unless an earlier call with the ground Key has.

:- meta_predicate shared(+, -, 0).

shared(Key, Value, Define) :-
    % The table holds an entry for as long as its propagator lives.
    keep(Propagator, remembered, quick),
    twin(Key, Propagator, Value, Twin),
    (   Twin = twin(Known)
    ->  Value = Known
    ;   call(Define)
    ).

remembered(Propagator) :-
    keep(Propagator, remembered, quick).

emit(remembered) --> [].
