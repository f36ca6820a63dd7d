% Times the bCompile/2 of any BEE directory on the gates that hand-written encoders make.

% Each clue says that two neighbouring digits have certain values, and some clue holds.
clues(Extra, Model) :-
    functor(Digits, digits, 200),
    findall(Number, between(0, 3999, Number), Numbers),
    foldl(clue(Digits), Numbers, Clues, Gates, Extra),
    Digits =.. [_|Each],
    foldl(declared, Each, Model, [bool_array_or(Clues)|Gates]).

declared(Digit) --> [new_int(Digit, 0, 9)].

clue(Digits, Number, Clue) -->
    { Place is Number//20+1,
      Next is Place mod 200+1,
      arg(Place, Digits, First),
      arg(Next, Digits, Second),
      X is Number mod 10,
      Y is 7*Number//3 mod 10
    },
    [int_eq_reif(First, X, IsX), int_eq_reif(Second, Y, IsY), bool_and_reif(IsX, IsY, Clue)].

%!  measure(+Compile:callable, +Extra:list) is det.
%
%   Print the CPU seconds of five calls, with Extra constraints, after one that loads the compiler.

measure(Compile, Extra) :-
    \+ \+ call(Compile, [new_int(_, 0, 3)|Extra], _),
    forall(between(1, 5, _),
           ( clues(Extra, Model),
             statistics(process_cputime, Before),
             call(Compile, Model, _),
             statistics(process_cputime, After),
             Seconds is After-Before,
             print(Seconds),
             nl
           )).
