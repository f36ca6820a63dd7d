:- module(satsolver,
          [ sat/1, sat/3, satMulti/4,
            satMinUnary/2, satMinUnary/4, satMaxUnary/2, satMaxUnary/4,
            satMinBinary/2, satMinBinary/4
          ]).
:- use_module(library(apply), [foldl/4, maplist/2, maplist/3, maplist/4]).
:- use_module(library(error), [must_be/2]).
:- use_module(library(lists), [reverse/2]).
:- use_module('../../pybee/library/cnf').

/** <module> BEE's interface to a SAT solver

A CNF is a list of clauses. A clause is a list of literals, or `[x|Literals]`
to say that an odd number of them are true. Solving binds variables to 1 or -1.
*/

:- meta_predicate timed(0, -, -).

%!  sat(+Cnf) is semidet.
%!  sat(+Cnf, -Solved:between(0,1), -Seconds:float) is det.

sat(Cnf) :-
    preferred_solution(Cnf, []).

sat(Cnf, Solved, Seconds) :-
    timed(sat(Cnf), Solved, Seconds).

%!  satMulti(+Cnf, +Max:nonneg, -Count:nonneg, -Seconds:float) is det.
%
%   Find Count solutions, at most Max unless that is 0, and bind each
%   variable to the list of its values in them.

satMulti(Cnf, Max, Count, Seconds) :-
    timed(cnf_solutions(Cnf, Max, Variables, Solutions), 1, Seconds),
    length(Solutions, Count),
    foldl(append_solution, Solutions, Variables, Tails),
    maplist(=([]), Tails).

append_solution(Values, Lists, Tails) :-
    maplist(append_value, Values, Lists, Tails).

append_value(Value, [Value|Tail], Tail).

%!  satMinUnary(+Cnf, +Bits:list) is semidet.
%!  satMaxUnary(+Cnf, +Bits:list) is semidet.
%!  satMinBinary(+Cnf, +Bits:list) is semidet.
%
%   Solve Cnf with the least or greatest number in Bits. A unary number has
%   its true bits first, and a binary one its most significant bit.

satMinUnary(Cnf, Bits) :-
    must_be(list, Bits),
    reverse(Bits, HighestFirst),
    satMinBinary(Cnf, HighestFirst).

satMaxUnary(Cnf, Bits) :-
    preferred_solution(Cnf, Bits).

satMinBinary(Cnf, Bits) :-
    must_be(list, Bits),
    maplist(negated, Bits, Wishes),
    preferred_solution(Cnf, Wishes).

negated(Bit, -Bit).

%!  satMinUnary(+Cnf, +Bits:list, -Solved:between(0,1), -Seconds:float) is det.
%!  satMaxUnary(+Cnf, +Bits:list, -Solved:between(0,1), -Seconds:float) is det.
%!  satMinBinary(+Cnf, +Bits:list, -Solved:between(0,1), -Seconds:float) is det.

satMinUnary(Cnf, Bits, Solved, Seconds) :-
    timed(satMinUnary(Cnf, Bits), Solved, Seconds).

satMaxUnary(Cnf, Bits, Solved, Seconds) :-
    timed(satMaxUnary(Cnf, Bits), Solved, Seconds).

satMinBinary(Cnf, Bits, Solved, Seconds) :-
    timed(satMinBinary(Cnf, Bits), Solved, Seconds).

timed(Goal, Solved, Seconds) :-
    get_time(Started),
    (   call(Goal)
    ->  Solved = 1
    ;   Solved = 0
    ),
    get_time(Ended),
    Seconds is Ended-Started.
