:- module(bCompiler, [bCompile/2]).
:- use_module('../../pybee/library/cnf').
% Programs call bDecode:decodeInt/2 having loaded only this file.
:- use_module(bDecode, []).

/** <module> BEE's compiler interface
*/

%!  bCompile(+Constraints:list, -Cnf:list(list)) is det.
%
%   Cnf is a list of clauses over the Booleans of Constraints and new
%   variables, or `[[]]` if simplification refutes them. Booleans may be
%   bound to 1 or -1, or unified. Integers are bound to terms for
%   decodeInt/2, which later calls accept as integers.

bCompile(Constraints, Cnf) :-
    compile_cnf(Constraints, Cnf).
