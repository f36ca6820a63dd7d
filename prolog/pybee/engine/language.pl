:- module(pybee_language, [post_constraint/2]).
:- use_module(library(apply), [maplist/3, maplist/4]).
:- use_module(library(error), [existence_error/2]).
:- use_module(library(lists), [append/3, member/2, reverse/2]).
:- use_module(binary).
:- use_module(domains).
:- use_module(integers).
:- use_module(literals).
:- use_module(unary).
:- use_module(rules/all_different).
:- use_module(rules/arithmetic).
:- use_module(rules/automata).
:- use_module(rules/binary_sum).
:- use_module(rules/comparison).
:- use_module(rules/extremes).
:- use_module(rules/gates).
:- use_module(rules/lexical).
:- use_module(rules/linear).
:- use_module(rules/lookup).
:- use_module(rules/power).
:- set_prolog_flag(optimise, true).

/** <module> The BEE language in terms of the rule families

Every file in rules/ is loaded. One that brings a family of constraints adds
a clause for it to family/2:

    :- multifile pybee_language:family/2.
    pybee_language:family(circuit, [Successors]) :-
        circuit(Successors).

The families below are those of the papers, which combine several files' rules.
*/

:- multifile family/2.

term_expansion(load_every_rule_file, Directives) :-
    prolog_load_context(directory, Directory),
    atom_concat(Directory, '/rules', Rules),
    directory_files(Rules, Unsorted),
    sort(Unsorted, Files),
    findall((:- use_module(rules/Name, [])),
            ( member(File, Files),
              file_name_extension(Name, pl, File),
              \+ sub_atom(Name, 0, _, _, '.')
            ),
            Directives).

load_every_rule_file.

%!  post_constraint(+Family, +Arguments:list) is semidet.
%
%   Post a constraint. Family is the `family` of its entry in the Python
%   table pybee/language/constraints/, such as compare(auto, leq). Literals
%   are as in literals.pl and integers as in integers.pl.

% Booleans. The output is the last argument, or else true.
post_constraint(gate(Operator), [A, B, Output]) =>
    gate(Operator, [A, B], Output).
post_constraint(array_gate(Operator), [Literals|Rest]) =>
    output(Rest, Output),
    gate(Operator, Literals, Output).
post_constraint(bool_eq, [A, B]) =>
    equate(A, B).
post_constraint(bool_array_eq, [Literals, Output]) =>
    (   Literals = [First|Others]
    ->  maplist(same_as(First), Others, Agreements),
        and_gate(Agreements, Output)
    ;   holds(Output)
    ).
post_constraint(bool_ite, [If, Then, Else|Rest]) =>
    output(Rest, Output),
    ite_gate(If, Then, Else, Output).
post_constraint(comparator, [A, B, High, Low]) =>
    or_gate([A, B], High),
    and_gate([A, B], Low).
post_constraint(block, [From, To, Literals]) =>
    positions(Literals, 1, Positions),
    maplist(in_block(From, To), Positions, Literals).

% Representations.
post_constraint(representation(Encoding), [Integer]) =>
    represent(Encoding, Integer).
post_constraint(bool2int, [Literal, Integer]) =>
    within(Integer, 0, 1),
    link_order(Integer, [1-Literal]).
post_constraint(order_bits, [Integer, Literals, First]) =>
    positions(Literals, First, Values),
    (   wide(Integer)
    ->  maplist(reached(Integer), Values, Literals)
    ;   geq_literals(Integer, Values, Own),
        maplist(equate, Literals, Own)
    ).
post_constraint(direct_bits, [Integer, Literals, First]) =>
    positions(Literals, First, Values),
    maplist(taken(Integer), Values, Literals).
post_constraint(binary_bits, [Integer, Literals]) =>
    length(Literals, Width),
    Max is (1<<Width)-1,
    within(Integer, 0, Max),
    reverse(Literals, Ascending),
    powers(Ascending, -1, Given),
    weighted_bits(Integer, Own, Constant),
    append(Own, Given, Terms),
    weighted_sum(Terms, Constant, =, 1).

% Comparisons. Tests against constants are by far the most common, and are mere literals.
post_constraint(compare(auto, Name), [X, Value, Literal]),
        integer(Value), ( var(Literal) ; \+ ground(Literal) ) =>
    test_literal(Name, X, Value, Own),
    equate(Literal, Own).
post_constraint(compare(Route, Name), [X, Y|Rest]) =>
    guard(Rest, Guard),
    sum_relation([X], Name, Y, Guard, Route).
post_constraint(between, [X, Low, High]) =>
    relate(Low, =<, X, if(1)),
    relate(X, =<, High, if(1)).
post_constraint(not_between, [X, Low, High]) =>
    relate(view(1, X, 1), =<, Low, if(Below)),
    relate(view(1, High, 1), =<, X, if(-Below)).
post_constraint(member, [X, Intervals|Rest]) =>
    output(Rest, Output),
    intervals_domain(Intervals, Domain),
    member_reified(X, Domain, Output).
post_constraint(all_different, [Integers|Rest]) =>
    output(Rest, Output),
    all_different_reified(Integers, Output).
post_constraint(all_different_if, [Integers, Conditions]) =>
    all_different_if(Integers, Conditions).

% Arithmetic.
post_constraint(abs, [X, Magnitude]) =>
    absolute(X, Magnitude).
post_constraint(power, [X, Y, Z]) =>
    power(X, Y, Z).
post_constraint(operation(Route, Operator), [X, Y, Z]) =>
    (   memberchk(Operator, [times, div, mod])
    ->  operation(Operator, X, Y, Z, Route)
    ;   fold(Operator, [X, Y], Z, Route)
    ).
post_constraint(fold(Route, Operator), [Integers, Z]) =>
    fold(Operator, Integers, Z, Route).

% Sums.
post_constraint(bool_sum(Name), [Literals, Total]) =>
    bool_sum(Name, Literals, Total).
post_constraint(bool_weighted_sum(Name), [Weights, Literals, Total]) =>
    maplist(literal_integer, Literals, Integers),
    post_constraint(weighted_sum(Name), [Weights, Integers, Total]).
post_constraint(sum(Name), [Integers, Total]) =>
    sum_relation(Integers, Name, Total, if(1), auto).
post_constraint(weighted_sum(Name), [Weights, Integers, Total|Rest]) =>
    guard(Rest, Guard),
    maplist(scaled, Weights, Integers, Terms),
    sum_relation(Terms, Name, Total, Guard, auto).
post_constraint(weighted_sum_implied(Name), [Weights, Integers, Total, Literal]) =>
    maplist(scaled, Weights, Integers, Terms),
    sum_relation(Terms, Name, Total, if(Literal), auto).
post_constraint(conditional_sum(Name), [Conditions, Integers, Total]) =>
    maplist(conditional, Conditions, Integers, Terms),
    sum_relation(Terms, Name, Total, if(1), auto).
post_constraint(divided_sum(Type, Parts), [Items, Divisor|Results]) =>
    new_sum(Type, Items, Sum),
    divided(Parts, Sum, Divisor, Results).

% Arrays.
post_constraint(element(bool), [Index, Literals, Literal]) =>
    maplist(literal_integer, [Literal|Literals], [Value|Integers]),
    element(Index, Integers, Value).
post_constraint(element(int), [Index, Integers, Value]) =>
    element(Index, Integers, Value).
post_constraint(table, [Integers, Rows]) =>
    one_of_rows(Integers, Rows).
post_constraint(count, [Integers, Value, Total]) =>
    maplist(taken(Value), Integers, Literals),
    literal_sum(Literals, =, Total).
post_constraint(regular, [Integers, Rows, Start, Accepting]) =>
    regular(Integers, Rows, Start, Accepting).
post_constraint(arrays(Type, Name), [As, Bs|Rest]) =>
    output(Rest, Output),
    pad(As, Bs, PaddedAs, PaddedBs),
    arrays(Name, Type, PaddedAs, PaddedBs, iff(Output)).
post_constraint(arrays_implied(Name), [As, Bs, Literal]) =>
    arrays(Name, int, As, Bs, if(Literal)).

% Failure means that there is no solution, so a family without rules is an error.
post_constraint(Family, Arguments) =>
    (   family(Family, Arguments)
    ->  true
    ;   \+ clause(family(Family, Arguments), _)
    ->  existence_error(constraint_family, Family)
    ).

output([], 1).
output([Literal], Literal).

guard([], if(1)).
guard([Literal], iff(Literal)).

positions(List, First, Positions) :-
    length(List, Length),
    Last is First+Length-1,
    findall(Position, between(First, Last, Position), Positions).

gate(or, Literals, Output) :-
    (   Output == 1
    ->  or_clause(Literals)
    ;   or_gate(Literals, Output)
    ).
gate(and, Literals, Output) :-
    and_gate(Literals, Output).
gate(xor, Literals, Output) :-
    xor_gate(Literals, Output).
gate(iff, Literals, Output) :-
    negations(Literals, Negations),
    xor_gate(Negations, -Output).

same_as(A, B, Same) :-
    xor_gate([A, B], -Same).

in_block(From, To, Position, Literal) :-
    reached(From, Position, NotStarted),
    reached(To, Position, NotEnded),
    or_clause([NotStarted, -NotEnded, Literal]).

reached(Integer, Value, Literal) :-
    relate(Value, =<, Integer, iff(Literal)).

taken(Integer, Value, Literal) :-
    relate(Integer, =, Value, iff(Literal)).

represent(binary, Integer) =>
    weighted_bits(Integer, _, _).
represent(_, Integer), wide(Integer) =>
    true.
represent(order, Integer) =>
    order_bits(Integer, _).
represent(direct, Integer) =>
    direct_bits(Integer, _).

% relation(Name, Sign, Gap, Relation): Sign*(Left-Right)+Gap Relation 0.
relation(leq, 1, 0, =<).
relation(lt, 1, 1, =<).
relation(geq, -1, 0, =<).
relation(gt, -1, 1, =<).
relation(eq, 1, 0, =).
relation(neq, 1, 0, \=).

sum_relation(Integers, Name, Total, Guard, Route) :-
    relation(Name, Sign, Gap, Relation),
    maplist(scaled(Sign), Integers, Left),
    Opposite is -Sign,
    append(Left, [view(Opposite, Total, Gap)], Summands),
    linear(Summands, Relation, Guard, Route).

scaled(Scale, Integer, Scaled) :-
    affine(Scale, Integer, 0, Scaled).

bool_sum(Name, Literals, Total) :-
    relation(Name, Sign, Gap, Relation),
    (   Sign =:= 1
    ->  Less is -Gap,
        literal_sum(Literals, Relation, view(1, Total, Less))
    ;   negations(Literals, Negations),
        length(Literals, Size),
        Room is Size-Gap,
        literal_sum(Negations, Relation, view(-1, Total, Room))
    ).

fold(plus, Integers, Z, Route) :-
    sum_relation(Integers, eq, Z, if(1), Route).
fold(times, Integers, Z, _) :-
    product(Integers, Z).
fold(max, Integers, Z, _) :-
    maximum(Integers, Z).
fold(min, Integers, Z, _) :-
    minimum(Integers, Z).

conditional(Condition, Integer, Term) :-
    literal_integer(Condition, Factor),
    new_result(times, Factor, Integer, auto, Term).

new_sum(bool, Literals, Sum) :-
    length(Literals, Size),
    new_integer(0, Size, Sum),
    literal_sum(Literals, =, Sum).
new_sum(int, Integers, Sum) :-
    sum_bounds(Integers, 0, Min, Max),
    new_integer(Min, Max, Sum),
    sum_relation(Integers, eq, Sum, if(1), auto).

divided(divmod, Sum, Divisor, [Quotient, Remainder]) =>
    divided(div, Sum, Divisor, [Quotient]),
    divided(mod, Sum, Divisor, [Remainder]).
divided(Operator, Sum, Divisor, [Result]) =>
    operation(Operator, Sum, Divisor, Result, auto).

% The shorter list of literals is padded with false.
pad([], [], PaddedAs, PaddedBs) =>
    PaddedAs = [],
    PaddedBs = [].
pad([], Bs, PaddedAs, PaddedBs) =>
    pad([-1], Bs, PaddedAs, PaddedBs).
pad(As, [], PaddedAs, PaddedBs) =>
    pad(As, [-1], PaddedAs, PaddedBs).
pad([A|As], [B|Bs], PaddedAs, PaddedBs) =>
    PaddedAs = [A|MoreAs],
    PaddedBs = [B|MoreBs],
    pad(As, Bs, MoreAs, MoreBs).

arrays(eq, Type, As, Bs, iff(Output)) =>
    maplist(agree(Type), As, Bs, Agreements),
    and_gate(Agreements, Output).
arrays(neq, Type, As, Bs, iff(Output)) =>
    arrays(eq, Type, As, Bs, iff(-Output)).
arrays(Name, Type, As, Bs, iff(Output)), Output == 1 =>
    arrays(Name, Type, As, Bs, if(1)).
arrays(Name, bool, As, Bs, Guard) =>
    tie(Name, Tie),
    lex_literals(As, Bs, Tie, Guard).
arrays(Name, int, As, Bs, Guard) =>
    tie(Name, Tie),
    lex_integers(As, Bs, Tie, Guard).

tie(lex, 1).
tie(lexLt, -1).

agree(bool, A, B, Same) :-
    same_as(A, B, Same).
agree(int, A, B, Same) :-
    relate(A, =, B, iff(Same)).
