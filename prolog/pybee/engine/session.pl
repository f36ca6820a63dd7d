:- module(pybee_session, [open_session/3, resume_session/3, close_session/1]).
:- use_module(library(apply), [maplist/3]).
:- use_module(cep).
:- use_module(integers).
:- use_module(isolation).
:- use_module(labelling).
:- use_module(language).
:- use_module(rules/objective).
:- use_module(sharing).
:- use_module(start).
:- use_module(store).
:- use_module(unary).
:- use_module(wire).
:- set_prolog_flag(optimise, true).

/** <module> One compilation, as a conversation with Python

The compilation runs in an engine. That keeps its variables alive while Python
has the word, and frees them all at once when it is closed. A message is a list
that starts with an atom:

  - `[tick]`: still working. Python may resume, or close the session.
  - `[groups|Questions]`: Python resumes with the answer; see complete_groups/3.
  - `[refuted]`, `[too_large, Origin]`, `[error, Text]`: the end.
  - `[residual|Parts]`, `[census, Codes]`: see write_residual/3 and write_census/2.
  - `[labelled, Values]`, `[unlabelled]`: see label/5.
*/

%!  open_session(+Request:list, +StackLimit:integer, -Session:atom) is det.
%
%   Request is [Bytes, Task, Settings, Families, Groups, Codes]: how much stack
%   to reserve, and what pybee/compile/bridge/wire.py describes.

open_session([Bytes|Request], StackLimit, Session) :-
    flag(pybee_session, Number, Number+1),
    atom_concat(pybee_session_, Number, Session),
    engine_create(Message, serve(Bytes, Message), _, [alias(Session), stack_limit(StackLimit)]),
    % Posted rather than part of the goal, so that it becomes garbage as it is read.
    engine_post(Session, Request).

%!  resume_session(+Session, +Answer:list(integer), -Message:list) is det.
%
%   Answer replies to the previous message, if that asked something.

resume_session(Session, Answer, Message) :-
    catch(next_message(Session, Answer, Message), Error, error_message(Error, Message)).

next_message(Session, Answer, Message) :-
    (   Answer == []
    ->  engine_next(Session, Message)
    ;   engine_post(Session, Answer, Message)
    ).

error_message(error(resource_error(clauses), origin(Origin)), Message) =>
    Message = [too_large, Origin].
error_message(error(resource_error(_), _), Message) =>
    Message = [error, 'out of stack'].
error_message(Error, Message) =>
    format(atom(Text), '~W', [Error, [quoted(true), max_depth(12)]]),
    Message = [error, Text].

%!  close_session(+Session) is det.

close_session(Session) :-
    catch(engine_destroy(Session), error(existence_error(_, _), _), true).

serve(Bytes, Message) :-
    reserve_stacks(Bytes),
    fetch([Task, Settings, Families, Groups, Codes]),
    (   simplify(Task, Settings, Families, Groups, Codes, Variables)
    ->  live_constraints(Constraints),
        % What export does not need can become garbage.
        new_sharing_table(0),
        forget_constraints,
        conclude(Task, Variables, Constraints, Message)
    ;   Message = [refuted]
    ).

% A stack that grows is copied, unused part and all, and a full one is collected first. Room that
% is reserved now, while they are empty, costs nothing until it is used.
reserve_stacks(Bytes) :-
    Cells is Bytes//8,
    least_free(Cells),
    garbage_collect,
    least_free(4096).

least_free(Global) :-
    Trail is Global//4,
    Local is Global//64,
    set_prolog_stack(global, min_free(Global)),
    set_prolog_stack(trail, min_free(Trail)),
    set_prolog_stack(local, min_free(Local)).

% engine_fetch/1 fails if the term does not fit, and failure must only ever mean "no solution".
fetch(Term) :-
    (   engine_fetch(Posted)
    ->  Term = Posted
    ;   throw(error(resource_error(stack), _))
    ).

conclude([compile], Variables, Constraints, [residual|Parts]) :-
    write_residual(Variables, Constraints, Parts).
conclude([label, Groups, Inferences], Variables, Constraints, Message) :-
    (   label(Constraints, Groups, Variables, Inferences, Values)
    ->  Message = [labelled, Values]
    ;   Message = [unlabelled]
    ).
conclude([census], _, Constraints, [census, Codes]) :-
    write_census(Constraints, Codes).

simplify(Task, Settings, Families, Groups, [Count, StatementCount, Objective|Codes0], Variables) :-
    maplist(setting_pair, Settings, Pairs),
    get_time(Now),
    start_store(Pairs, pybee_session:tick(clock(Now)), StatementCount),
    maplist(family, Families, Entries),
    compound_name_arguments(Table, families, Entries),
    read_variables(Count, Array, Codes0, Codes1),
    read_long_lists(Array, Lists, Codes1, Codes),
    compound_name_arguments(Array, _, Terms),
    tag_integers(Terms, Variables),
    (   setting(simplify, yes)
    ->  (   Groups == []
        ->  Manner = plain
        ;   Manner = remembered
        ),
        post_all(Codes, 0, Table, Array, Lists, Manner, Arguments, []),
        (   Task = [label|_]
        ->  true
        ;   finish(Objective, Array)
        ),
        compound_name_arguments(Sources, sources, Arguments),
        complete_groups(Groups, Sources, ask_python)
    ;   post_all(Codes, 0, Table, Array, Lists, isolated, Ties, []),
        finish(Objective, Array),
        tie_copies(Ties)
    ).

% Only complete equi-propagation needs the arguments again.
post(plain, Family, Arguments, Rest, Rest) :-
    post_constraint(Family, Arguments).
post(remembered, Family, Arguments, [Arguments|Rest], Rest) :-
    post_constraint(Family, Arguments).
post(isolated, Family, Arguments, Ties, Rest) :-
    post_isolated(Family, Arguments, Ties, Rest).

ask_python(Questions, Answer) :-
    engine_yield([groups|Questions]),
    fetch(Answer).

setting_pair([Name, Value], Name-Value).

family([[Name|Parameters], Types], family(Family, Types)) :-
    Family =.. [Name|Parameters].

% Before anything is posted the bits are still unbound, which tells them from integers.
tag_integers([], []).
tag_integers([Term|Terms], [Variable|Variables]) :-
    (   var(Term)
    ->  Variable = Term
    ;   Variable = integer(Term)
    ),
    tag_integers(Terms, Variables).

post_all([], _, _, _, _, _, Kept, Kept).
post_all([Code|Codes0], Origin, Table, Array, Lists, Manner, Kept0, Kept) :-
    (   arg(Code, Table, family(Family, Types))
    ->  read_arguments(Types, Array, Lists, Arguments, Codes0, Codes),
        set_origin(Origin),
        (   Origin /\ 15 =:= 0
        ->  checkpoint(16)
        ;   true
        ),
        post(Manner, Family, Arguments, Kept0, Kept1)
    ;   Codes = Codes0,
        Kept1 = Kept0
    ),
    !,
    Next is Origin+1,
    post_all(Codes, Next, Table, Array, Lists, Manner, Kept1, Kept).

% A bound on the objective should be one literal wherever it can be.
finish(Objective, Array) :-
    shave_cost,
    propagate,
    (   Objective > 0,
        arg(Objective, Array, Integer),
        \+ wide(Integer)
    ->  order_bits(Integer, _),
        propagate
    ;   true
    ).

tick(Clock) :-
    get_time(Now),
    Clock = clock(Last),
    (   Now-Last < 0.05
    ->  true
    ;   nb_setarg(1, Clock, Now),
        engine_yield([tick])
    ).
