"""Half reification: a comparison whose truth only ever helps need not be forced true.

If ``b`` stands for ``x < y`` and occurs only where being true can do no harm, then ``b -> x < y``
is enough, at half the clauses. Such a ``b`` is never printed, so no solution is gained or lost.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator

from pybee.flatzinc.draft import Draft, negated, variables_in
from pybee.flatzinc.linear import Linear, linear_form
from pybee.language.constraints import CONSTRAINTS
from pybee.language.program import Negation, Operand, Statement, Variable, variable_of

# Which values of a Boolean can satisfy what uses it, as a bit each.
_TRUE_HELPS, _FALSE_HELPS, _EITHER = 1, 2, 3
_OPPOSITE = (0, _FALSE_HELPS, _TRUE_HELPS, _EITHER)
_GATES = ("bool_array_or_reif", "bool_array_and_reif")
_COMPARISONS = frozenset(
    f"{family}_{relation}_reif"
    for family in ("int", "int_array_lin")
    for relation in ("eq", "neq", "leq", "lt")
)


def half_reify(draft: Draft) -> None:
    """Keep only the direction of each reified comparison that is needed."""
    definitions: dict[Variable, Statement] = {}
    for statement in draft.statements:
        if statement.name in _GATES or statement.name in _COMPARISONS:
            truth = statement.arguments[-1]
            if isinstance(truth, Variable) and not truth.printed:
                definitions.setdefault(truth, statement)
    # Against a constant, the truth is simply one of the integer's own bits.
    comparisons = {
        truth: linear
        for truth, statement in definitions.items()
        if (linear := linear_form(statement)) and len(linear.weights) > 1
    }
    if not comparisons:
        return
    polarities = _polarities(draft, definitions)
    halved: dict[Variable, Linear] = {}
    for truth, linear in comparisons.items():
        if polarities.get(truth) == _TRUE_HELPS:
            halved[truth] = linear
        elif polarities.get(truth) == _FALSE_HELPS:
            halved[truth] = linear.opposite()._replace(truth=-truth)
    absorbed = _absorb_clauses(draft, halved)
    replaced = {id(definitions[truth]): linear for truth, linear in halved.items()}
    draft.statements = [
        _implication(replaced[id(statement)], statement) if id(statement) in replaced else statement
        for statement in draft.statements
        if id(statement) not in absorbed
    ]


def _polarities(draft: Draft, definitions: dict[Variable, Statement]) -> dict[Variable, int]:
    """The polarity of each defined Boolean, other than those that a cycle of gates leads to."""
    polarities: defaultdict[Variable, int] = defaultdict(int)

    def mark(literals: Iterator[tuple[Operand, int]]) -> None:
        for literal, polarity in literals:
            if isinstance(literal, Variable):
                polarities[literal] |= polarity
            elif isinstance(literal, Negation):
                polarities[literal.variable] |= _OPPOSITE[polarity]

    defining = set(map(id, definitions.values()))
    for statement in draft.statements:
        if id(statement) not in defining:
            mark(_literals(statement))
    inputs = {
        truth: [literal for literal in gate.arguments[0] if not isinstance(literal, int)]
        for truth, gate in definitions.items()
        if gate.name in _GATES
    }
    # A gate hands its polarity down once all the gates that read it have.
    readers = Counter(variable_of(literal) for each in inputs.values() for literal in each)
    settled = [truth for truth in definitions if not readers[truth]]
    for truth in settled:
        mark((literal, polarities[truth]) for literal in inputs.get(truth, ()))
        for variable in map(variable_of, inputs.get(truth, ())):
            readers[variable] -= 1
            if not readers[variable] and variable in definitions:
                settled.append(variable)
    return {truth: polarities[truth] for truth in settled}


def _literals(statement: Statement) -> Iterator[tuple[Operand, int]]:
    """The literals of a statement that must hold, with their polarities in it."""
    name, arguments, _ = statement
    if name == "bool_array_or":
        yield from ((literal, _TRUE_HELPS) for literal in arguments[0])
    elif name == "bool_array_sum_leq":
        yield from ((literal, _FALSE_HELPS) for literal in arguments[0])
    elif name == "bool_array_pb_leq":
        for weight, literal in zip(arguments[0], arguments[1], strict=True):
            yield literal, _FALSE_HELPS if weight > 0 else _TRUE_HELPS
    elif "x" in CONSTRAINTS[name].signature.lower():
        yield from ((variable, _EITHER) for variable in variables_in(statement))


def _absorb_clauses(draft: Draft, halved: dict[Variable, Linear]) -> set[int]:
    """Make ``a or b`` and ``b -> c`` into ``not a -> c``, where nothing else uses ``b``.

    Gives the ids of the clauses that are no longer needed.
    """
    uses, absorbed = draft.uses(), set()
    for statement in draft.statements:
        if statement.name != "bool_array_or" or len(statement.arguments[0]) != 2:
            continue
        first, second = statement.arguments[0]
        for literal, other in ((second, first), (first, second)):
            truth = None if isinstance(literal, int) else variable_of(literal)
            if truth in halved and uses[truth] == 2:
                halved[truth] = halved[truth]._replace(truth=negated(other))
                absorbed.add(id(statement))
                break
    return absorbed


def _implication(linear: Linear, source: Statement) -> Statement:
    arguments = list(linear.weights.values()), list(linear.weights), linear.constant, linear.truth
    return Statement(f"int_array_lin_{linear.relation}_implied", arguments, source.line)
