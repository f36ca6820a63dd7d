:- module(pybee_packed_tables, [allow_long_integers/0, read_set//2, write_set//2]).
:- use_module(library(apply), [foldl/4, foldl/5, include/3, maplist/3, maplist/4]).
:- use_module(library(lists), [append/3]).
:- use_module('../binary').
:- use_module('../domains').
:- use_module('../integers').
:- use_module('../primitives').
:- use_module('../store').
:- set_prolog_flag(optimise, true).

/** <module> Large tables, filtered in bulk

A set of rows is an integer with a bit for each, and so is a set of ranks.
pybee/language/constraints/packed.py describes the columns. The rule keeps the
set of rows that are still possible, and encode/kinds/table.py encodes those.

A column is column(Integer, Values, Planes, Size), where Size is how many
values Integer had when it was last in step with the rows.
*/

:- multifile pybee_language:family/2.

pybee_language:family(packed_table, [Integers, Packed]) :-
    allow_long_integers,
    Packed = [Count|Codes],
    foldl(read_column(Count), Integers, Columns, Codes, []),
    Rows is (1<<Count)-1,
    rows_left(Columns, Rows, Packed, undecided, _).

%!  allow_long_integers is det.
%
%   An engine of SWI-Prolog 9.2 starts with a limit of 0 on their size.

allow_long_integers :-
    set_prolog_flag(max_integer_size, infinite).

chunk_bits(8192).

read_column(Count, Integer, column(Integer, Values, Planes, Size), [Length|Codes0], Codes) :-
    length(Values, Length),
    foldl(read_interval, Values, Codes0, [Depth|Codes1]),
    length(Planes, Depth),
    foldl(read_set(Count), Planes, Codes1, Codes),
    domain_size(Values, Size),
    restrict(Integer, Values).

read_interval(Low-High) --> [Low, High].

%!  read_set(+Count, -Set:integer)// is det.
%!  write_set(+Count, +Set:integer)// is det.
%
%   The chunks of a set that has a bit for each of Count things.

read_set(Count, Rows, [Chunk|Codes0], Codes) :-
    chunk_bits(Bits),
    (   Count > Bits
    ->  Fewer is Count-Bits,
        read_set(Fewer, Later, Codes0, Codes),
        Rows is Later<<Bits \/ Chunk
    ;   Rows = Chunk,
        Codes = Codes0
    ).

write_set(Count, Rows) -->
    { chunk_bits(Bits),
      Chunk is Rows /\ ((1<<Bits)-1)
    },
    [Chunk],
    (   { Count > Bits }
    ->  { Fewer is Count-Bits,
          Later is Rows>>Bits
        },
        write_set(Fewer, Later)
    ;   []
    ).

		 /*******************************
		 *             RULE             *
		 *******************************/

rows_left(Columns0, Rows0, Packed, Forms, Propagator) :-
    foldl(without_lost_values, Columns0, Rows0, Rows),
    Rows =\= 0,
    (   Rows =:= Rows0
    ->  maplist(unchanged, Columns0, Columns, Domains)
    ;   maplist(supported(Rows), Columns0, Columns, Domains)
    ),
    (   \+ include(is_open, Columns0, [_, _|_]),
        Count is popcount(Rows),
        affordable(Rows, Count)
    ->  true
    ;   Forms == undecided
    ->  keep(Propagator, rows_left(Columns, Rows, Packed, Forms), staged(slow))
    ;   keep(Propagator, rows_left(Columns, Rows, Packed, Forms), slow)
    ),
    maplist(narrowed, Columns, Domains).

is_open(column(Integer, _, _, _)) :-
    \+ size(Integer, 1).

without_lost_values(column(Integer, Values, Planes, Size), Rows0, Rows) :-
    (   size(Integer, Size)
    ->  Rows = Rows0
    ;   domain(Integer, Domain),
        ranks(Domain, Values, 0, Intervals),
        intervals_set(Intervals, Ranks),
        (   Planes == []
        ->  Rows is Rows0 /\ Ranks
        ;   length(Planes, Depth),
            Width is 1<<Depth,
            rows_with(Planes, Width, Ranks, Rows0, Rows)
        )
    ).

% Of Rows0, those whose rank is in Ranks, which are below Width.
rows_with(Planes, Width, Ranks, Rows0, Rows) :-
    (   ( Ranks =:= 0 ; Rows0 =:= 0 )
    ->  Rows = 0
    ;   popcount(Ranks) =:= Width
    ->  Rows = Rows0
    ;   Planes = [Plane|Lower],
        checkpoint,
        Half is Width>>1,
        HighRanks is Ranks>>Half,
        LowRanks is Ranks xor (HighRanks<<Half),
        High0 is Rows0 /\ Plane,
        Low0 is Rows0 xor High0,
        rows_with(Lower, Half, HighRanks, High0, High),
        rows_with(Lower, Half, LowRanks, Low0, Low),
        Rows is High \/ Low
    ).

unchanged(column(Integer, Values, Planes, _), column(Integer, Values, Planes, Size), all) :-
    size(Integer, Size).

supported(Rows, Column0, Column, Domain) :-
    Column0 = column(Integer, Values, Planes, Before),
    (   (   Planes == []
        ->  Ranks = Rows
        ;   affordable(Rows, Before),
            length(Planes, Depth),
            Width is 1<<Depth,
            ranks_in(Planes, Width, Rows, Ranks)
        )
    ->  Size is popcount(Ranks),
        Column = column(Integer, Values, Planes, Size),
        (   size(Integer, Size)
        ->  Domain = all
        ;   set_intervals(Ranks, 0, Intervals, []),
            ranked_values(Intervals, Values, 0, Unjoined),
            intervals_domain(Unjoined, Domain)
        )
    ;   unchanged(Column0, Column, Domain)
    ).

% Finding a column's values takes a pass over the rows for each. Where that
% is too long, the clauses rule out those that are left over.
affordable(Rows, Values) :-
    min(Values, popcount(Rows))*msb(Rows) < 1<<32.

ranks_in(Planes, Width, Rows, Ranks) :-
    (   Rows =:= 0
    ->  Ranks = 0
    ;   Planes = [Plane|Lower]
    ->  checkpoint,
        Half is Width>>1,
        High is Rows /\ Plane,
        Low is Rows xor High,
        ranks_in(Lower, Half, High, HighRanks),
        ranks_in(Lower, Half, Low, LowRanks),
        Ranks is HighRanks<<Half \/ LowRanks
    ;   Ranks = 1
    ).

narrowed(column(Integer, _, _, _), Domain) :-
    (   Domain == all
    ->  true
    ;   restrict(Integer, Domain)
    ).

		 /*******************************
		 *       VALUES AND RANKS       *
		 *******************************/

% The ranks of a part of Values, as intervals. Rank is that of the first of Values.
ranks([], _, _, []).
ranks([From-To|Domain], [Low-High|Values], Rank, Intervals) :-
    (   From > High
    ->  Next is Rank+High-Low+1,
        ranks([From-To|Domain], Values, Next, Intervals)
    ;   First is Rank+From-Low,
        Last is Rank+To-Low,
        Intervals = [First-Last|Rest],
        ranks(Domain, [Low-High|Values], Rank, Rest)
    ).

ranked_values([], _, _, []).
ranked_values([First-Last|Intervals], [Low-High|Values], Rank, Domain) :-
    Next is Rank+High-Low+1,
    (   First >= Next
    ->  ranked_values([First-Last|Intervals], Values, Next, Domain)
    ;   From is Low+First-Rank,
        To is min(High, Low+Last-Rank),
        Domain = [From-To|Rest],
        (   Last < Next
        ->  ranked_values(Intervals, [Low-High|Values], Rank, Rest)
        ;   ranked_values([Next-Last|Intervals], Values, Next, Rest)
        )
    ).

% Both conversions go by halves: one interval at a time would take a pass over the set for each.
intervals_set(Intervals, Set) :-
    length(Intervals, Count),
    intervals_set(Count, 0, Set, Intervals, []).

intervals_set(Count, Base, Set, Intervals0, Intervals) :-
    (   Count =< 32
    ->  length(Some, Count),
        append(Some, Intervals, Intervals0),
        domain_mask(Some, Base, Set)
    ;   Half is Count>>1,
        Others is Count-Half,
        intervals_set(Half, Base, Low, Intervals0, Later),
        Later = [Middle-_|_],
        intervals_set(Others, Middle, High, Later, Intervals),
        Set is High<<(Middle-Base) \/ Low
    ).

set_intervals(Set, Base, Intervals, Rest) :-
    (   ( Set =:= 0 ; msb(Set) < 1024 )
    ->  mask_domain(Set, Base, Some),
        append(Some, Rest, Intervals)
    ;   Half is msb(Set)>>1,
        High is Set>>Half,
        Low is Set xor (High<<Half),
        Middle is Base+Half,
        set_intervals(Low, Base, Intervals, Later),
        set_intervals(High, Middle, Later, Rest)
    ).

		 /*******************************
		 *           ENCODING           *
		 *******************************/

% A column is encoded over its direct bits, or else its binary ones.
decompose(rows_left(Columns, Rows, Packed, _), _) :-
    maplist(form, Columns, Forms),
    rows_left(Columns, Rows, Packed, Forms, _).

form(column(Integer, _, _, _), Form) :-
    (   wide(Integer)
    ->  spelling(Integer, Constant, Weight, Bits),
        Form = binary(Constant, Weight, Bits)
    ;   Form = direct(Integer)
    ).

emit(rows_left(_, Rows, Packed, Forms)) -->
    { Packed = [Count|_],
      length(Forms, Width),
      forms(Forms, Bits, Integers, Described, Codes),
      phrase(write_set(Count, Rows), Codes, Packed)
    },
    primitive(table, [Count, Width|Described], Bits, Integers).

% A column is described by its number of binary bits, and then by any constant and weight.
forms([], [], [], Codes, Codes).
forms([direct(Integer)|Forms], Bits, [direct(Integer)|Integers], [0|Codes], Rest) :-
    forms(Forms, Bits, Integers, Codes, Rest).
forms([binary(Constant, Weight, Own)|Forms], Bits, Integers, Described, Rest) :-
    Described = [Width, Constant, Weight|Codes],
    length(Own, Width),
    append(Own, Others, Bits),
    forms(Forms, Others, Integers, Codes, Rest).
