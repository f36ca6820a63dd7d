:- module(pybee_model, [read_model/2, read_model/3, model_variables/2]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(error)).
:- use_module(library(lists), [same_length/2]).
:- use_module(arguments).
:- use_module(signatures).
:- set_prolog_flag(optimise, true).

/** <module> From a user's list of constraints to a checked model

A model is model(Variables, Statements), over the user's own variables.

  - A variable is variable(Variable, Domain, Printed). Domain is `boolean` or
    a list of Low-High, and Printed says whether solutions differ on it.
  - A statement is statement(Name, Arguments, Position), for an entry of the
    table of constraints, or cep(Statements). Arguments are in the normal
    forms of arguments.pl, and Position counts the user's list from 1.
*/

%!  read_model(+Constraints:list, -Model) is det.
%!  read_model(+Constraints:list, +Dialect, -Model) is det.
%
%   Binds only what int_order2bool_array/3 and its like give back. Dialect is
%   `pybee` or 2017, and decides only that: Python translates the meanings.

read_model(Constraints, Model) :-
    read_model(Constraints, pybee, Model).

read_model(Constraints, Dialect, Model) :-
    must_be(list, Constraints),
    must_be(acyclic, Constraints),
    % On a copy, so that the attributes of other libraries stay out of the way.
    term_variables(Constraints, Own),
    copy_term_nat(Own-Constraints, Copies-Private),
    b_setval(pybee_dialect, Dialect),
    phrase(constraints(Private, 1), Statements),
    term_variables(Copies, Unknowns),
    maplist(variable_entry, Unknowns, Variables),
    maplist(del_attrs, Unknowns),
    Own = Copies,
    Model = model(Variables, Statements).

variable_entry(Variable, variable(Variable, Domain, Printed)) :-
    known(Variable, Domain, Printed).

%!  model_variables(+Model, -Variables:list) is det.

model_variables(model(Entries, _), Variables) :-
    maplist(arg(1), Entries, Variables).

constraints([], _) -->
    [].
constraints([Constraint|Constraints], Position) -->
    (   { nonvar(Constraint), Constraint = cep(_) }
    ->  { phrase(group(Position, Constraint), Statements) },
        [cep(Statements)]
    ;   placed(Constraint, Position)
    ),
    { Next is Position+1 },
    constraints(Constraints, Next).

% A group within a group is part of it.
group(Position, Constraint) -->
    (   { nonvar(Constraint), Constraint = cep(_) }
    ->  { Constraint = cep(Members),
          in_place(must_be(list, Members), Constraint, Position)
        },
        members(Members, Position)
    ;   placed(Constraint, Position)
    ).

members([], _) -->
    [].
members([Constraint|Constraints], Position) -->
    group(Position, Constraint),
    members(Constraints, Position).

placed(Constraint, Position, Statements, Rest) :-
    in_place(statements(Constraint, Position, Statements, Rest), Constraint, Position).

% Errors say which constraint they are about.
in_place(Goal, Constraint, Position) :-
    catch(Goal, error(Formal, Context), misplaced(Formal, Context, Constraint, Position)).

misplaced(Formal, Context, _, _), Formal = resource_error(_) =>
    throw(error(Formal, Context)).
misplaced(Formal, Context, Constraint, Position) =>
    copy_term_nat(Formal-Constraint, Plain-Shown),
    numbervars(Shown, 0, _, [singletons(true)]),
    (   Context = context(_, Hint),
        string(Hint)
    ->  Separator = ": "
    ;   Hint = "",
        Separator = ""
    ),
    format(string(Message), "constraint ~d, ~W~w~w",
           [Position, Shown, [quoted(true), numbervars(true), max_depth(8)], Separator, Hint]),
    throw(error(Plain, context(_, Message))).

statements(Constraint, Position) -->
    { ( compound(Constraint) -> true ; must_be(callable, Constraint) ),
      Constraint =.. [Name|Terms]
    },
    (   { shorthand(Constraint, Parts) }
    ->  parts(Parts, Position)
    ;   { constraint(Name, Types, _),
          same_length(Types, Terms)
        }
    ->  { complete(Constraint),
          maplist(argument, Types, Terms, Arguments),
          check_lengths(Name, Arguments)
        },
        [statement(Name, Arguments, Position)]
    ;   { Terms = [New|Rest],
          declaration(Name, Types, Printed, Channels, View),
          same_length(Types, Rest)
        }
    ->  { maplist(argument, Types, Rest, Arguments) },
        declaration(Types, Arguments, View, New, Printed, Position),
        channels(Channels, New, Position)
    ;   { length(Terms, Arity),
          existence_error(bee_constraint, Name/Arity)
        }
    ).

parts([], _) -->
    [].
parts([Part|Parts], Position) -->
    statements(Part, Position),
    parts(Parts, Position).

		 /*******************************
		 *         DECLARATIONS         *
		 *******************************/

declaration(Types, Arguments, View, New, Printed, Position) -->
    (   { Types == [] }
    ->  { declare_literal(New, Printed) }
    ;   { View == none }
    ->  { declared_domain(Types, Arguments, Domain) },
        new_integer(New, Domain, Printed, Position)
    ;   { Arguments = [Source, Constant],
          view_domain(View, Source, Constant, Domain),
          atom_concat(int_, View, Name)
        },
        new_integer(New, Domain, Printed, Position),
        { argument(integer, New, Integer) },
        [statement(Name, [Source, Constant, Integer], Position)]
    ).

declared_domain([domain], [Intervals], Domain) =>
    Domain = Intervals.
declared_domain([names], [Names], Domain) =>
    length(Names, Count),
    Last is Count-1,
    Domain = [0-Last].
declared_domain(_, [Low, High], Domain) =>
    Domain = [Low-High].

view_domain(View, Source, Constant, [Low-High]) :-
    declared_bounds(Source, Min, Max),
    maplist(view_value(View, Constant), [Min, Max], Ends),
    msort(Ends, [Low, High]).

view_value(plus, Constant, X, Y) :- Y is X+Constant.
view_value(times, Constant, X, Y) :- Y is X*Constant.
view_value(div, Constant, X, Y) :- Y is X//Constant.

% Declaring a constant or declaring again narrows, just as unifying afterwards would.
new_integer(New, Domain, Printed, Position) -->
    (   { fresh(New) }
    ->  { declare_integer(New, Domain, Printed) }
    ;   { argument(integer, New, Integer),
          declare_again(Integer, Printed)
        },
        [statement(int_in, [Integer, Domain], Position)]
    ).

channels([], _, _) -->
    [].
channels([Name|Names], New, Position) -->
    { argument(integer, New, Integer) },
    [statement(Name, [Integer], Position)],
    channels(Names, New, Position).

		 /*******************************
		 *       UNBOUND ARGUMENTS      *
		 *******************************/

% complete(+Constraint): fill in what a constraint between an integer and its bits leaves open.
complete(bool2int(_, Integer)), fresh(Integer) =>
    declare_integer(Integer, [0-1], true).
complete(int_order2bool_array(Integer, Bits, First)) =>
    (   b_getval(pybee_dialect, 2017)
    ->  complete_unary(Integer, Bits, First, 0, 1)
    ;   complete_unary(Integer, Bits, First, 1, 0)
    ).
complete(int_direct2bool_array(Integer, Bits, First)) =>
    complete_unary(Integer, Bits, First, 0, 0).
complete(int_binary2bool_array(Integer, Bits)), fresh(Integer) =>
    must_be(list, Bits),
    length(Bits, Width),
    High is (1<<Width)-1,
    declare_integer(Integer, [0-High], true).
complete(int_binary2bool_array(Integer, Bits)), fresh(Bits) =>
    argument(integer, Integer, Normal),
    declared_bounds(Normal, _, High),
    Width is msb(2*max(High, 0)+1),
    own_bits(Width, Bits).
complete(_) =>
    true.

% The order encoding has one value more than it has bits. pybee's offset is the second value, so
% one lies Below the bits. The 2017 release's is the first, so one lies Above them.
complete_unary(Integer, Bits, First, Below, Above), fresh(Integer) =>
    must_be(list, Bits),
    (   fresh(First),
        b_getval(pybee_dialect, 2017)
    ->  First = 0
    ;   must_be(integer, First)
    ),
    length(Bits, Width),
    Low is First-Below,
    High is First+Width+Above-1,
    declare_integer(Integer, [Low-High], true).
complete_unary(Integer, Bits, First, Below, Above) =>
    argument(integer, Integer, Normal),
    declared_bounds(Normal, Low, High),
    (   fresh(First)
    ->  First is Low+Below
    ;   must_be(integer, First)
    ),
    (   fresh(Bits)
    ->  Width is max(0, High-Above-First+1),
        own_bits(Width, Bits)
    ;   true
    ).

own_bits(Width, Bits) :-
    length(Bits, Width),
    maplist(own_bit, Bits).

own_bit(Bit) :-
    declare_literal(Bit, false).
