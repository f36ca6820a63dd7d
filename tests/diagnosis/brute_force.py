"""Random small circuits and their diagnoses by definition, sharing no code with pybee."""

import itertools
import random
from dataclasses import dataclass

from support import ROOT

EXAMPLES = ROOT / "examples" / "diagnosis"

FUNCTIONS = {
    "and": all,
    "or": any,
    "xor": lambda bits: sum(bits) % 2 == 1,
    "nand": lambda bits: not all(bits),
    "nor": lambda bits: not any(bits),
    "xnor": lambda bits: sum(bits) % 2 == 0,
    "buf": all,
    "not": lambda bits: not all(bits),
}
FAULTY_VALUES = {"weak": (False, True), "stuck-at-0": (False,), "stuck-at-1": (True,)}


@dataclass
class Gate:
    name: str
    kind: str
    inputs: list[str]


@dataclass
class Netlist:
    inputs: list[str]
    gates: list[Gate]
    outputs: list[str]

    def bench(self, rng: random.Random) -> str:
        lines = [f"INPUT({name})" for name in self.inputs]
        lines += [f"OUTPUT({name})" for name in self.outputs]
        lines += [f"{g.name} = {g.kind.upper()}({', '.join(g.inputs)})" for g in self.gates]
        rng.shuffle(lines)
        return "\n".join(lines)


def random_netlist(rng: random.Random, most_gates: int = 8) -> Netlist:
    """Outputs may feed gates, gates may reach no output, and a gate may read a wire twice."""
    inputs = [f"i{index}" for index in range(rng.randint(1, 4))]
    if rng.random() < 0.35:
        return _layered_netlist(rng, inputs, most_gates)
    wires, unread, gates = list(inputs), [], []
    tree_like = rng.random()
    for index in range(rng.randint(most_gates // 3, most_gates)):
        kind = rng.choice(list(FUNCTIONS))
        fan_in = 1 if kind in ("buf", "not") else rng.choice([1, 2, 2, 2, 3, 4])
        sources = []
        for _ in range(fan_in):
            if rng.random() > tree_like:
                sources.append(rng.choice(wires))
            else:
                sources.append(
                    unread.pop() if unread and rng.random() < 0.5 else rng.choice(inputs)
                )
        gates.append(Gate(f"g{index}", kind, sources))
        wires.append(f"g{index}")
        unread.append(f"g{index}")
    outputs = [g.name for g in gates if rng.random() < (0.9 if g.name in unread else 0.15)]
    return Netlist(inputs, gates, outputs)


def _layered_netlist(rng: random.Random, inputs: list[str], most_gates: int) -> Netlist:
    """Several cones that all feed the same outputs, so that sections are larger than cones."""
    gates: list[Gate] = []

    def add(sources: list[str]) -> str:
        kinds = ["xor", "xnor", "xor", "and", "nor"] if len(sources) > 1 else ["buf", "not"]
        gates.append(Gate(f"g{len(gates)}", rng.choice(kinds), sources))
        return gates[-1].name

    outputs = 2 + (most_gates > 8)
    middle = [rng.choice(inputs) for _ in range(outputs + 1)]
    for step in range(most_gates - outputs):
        index = step % len(middle)
        middle[index] = add([middle[index], *rng.choices(inputs, k=rng.randint(0, 1))])
    last = [add(rng.sample(middle, rng.randint(outputs, outputs + 1))) for _ in range(outputs)]
    return Netlist(inputs, gates, last)


def random_observation(rng: random.Random, netlist: Netlist) -> dict[str, bool]:
    hidden, probed = rng.choice([0, 0, 0.3, 0.7]), rng.choice([0, 0, 0.3])
    names = [name for name in netlist.inputs if rng.random() >= hidden]
    for gate in netlist.gates:
        if rng.random() < (0.95 if gate.name in netlist.outputs else probed):
            names.append(gate.name)
    return {name: rng.random() < 0.5 for name in names}


def every_diagnosis(netlist: Netlist, observed: dict[str, bool], faults: str) -> set[frozenset]:
    choices = [[observed[name]] if name in observed else [False, True] for name in netlist.inputs]
    states = [
        (dict(zip(netlist.inputs, bits, strict=True)), frozenset())
        for bits in itertools.product(*choices)
    ]
    for gate in netlist.gates:
        following = []
        for values, broken in states:
            healthy = FUNCTIONS[gate.kind]([values[name] for name in gate.inputs])
            ways = [(healthy, broken)] + [(v, broken | {gate.name}) for v in FAULTY_VALUES[faults]]
            following += [
                ({**values, gate.name: value}, now_broken)
                for value, now_broken in ways
                if observed.get(gate.name, value) == value
            ]
        states = following
    return {broken for _, broken in states}


def smallest_weak(netlist: Netlist, observed: dict[str, bool]) -> set[frozenset]:
    """Quicker, for larger circuits: in a smallest diagnosis each faulty gate inverts its output."""
    choices = [[observed[name]] if name in observed else [False, True] for name in netlist.inputs]

    def explains(broken, bits):
        values = dict(zip(netlist.inputs, bits, strict=True))
        for gate in netlist.gates:
            value = FUNCTIONS[gate.kind]([values[name] for name in gate.inputs])
            values[gate.name] = value = value != (gate.name in broken)
            if observed.get(gate.name, value) != value:
                return False
        return True

    for size in itertools.count():
        subsets = itertools.combinations([gate.name for gate in netlist.gates], size)
        if found := {
            frozenset(broken)
            for broken in subsets
            if any(explains(broken, bits) for bits in itertools.product(*choices))
        }:
            return found


def smallest(diagnoses: set[frozenset]) -> set[frozenset]:
    least = min(map(len, diagnoses), default=0)
    return {each for each in diagnoses if len(each) == least}


def subset_minimal(diagnoses: set[frozenset]) -> set[frozenset]:
    return {each for each in diagnoses if not any(other < each for other in diagnoses)}


def listed(result) -> list[frozenset]:
    """The diagnoses of a result, which must be distinct and as many as it says."""
    diagnoses = [frozenset(each) for each in result.diagnoses]
    assert len(set(diagnoses)) == len(diagnoses) == result.diagnoses.count
    assert not result.timed_out
    return diagnoses


def pigeonhole(holes: int) -> list[list[int]]:
    """Clauses that no solver refutes in a test's lifetime once there are 13 holes or so."""
    pigeons = [[row * holes + hole + 1 for hole in range(holes)] for row in range(holes + 1)]
    columns = zip(*pigeons, strict=True)
    return pigeons + [[-a, -b] for column in columns for a, b in itertools.combinations(column, 2)]


def hard_bench() -> str:
    """With unobserved inputs, ruling out that y = 1 needs no fault takes a pigeonhole proof."""
    clauses = pigeonhole(13)
    lines = [f"INPUT(p{v})\nn{v} = NOT(p{v})" for v in range(1, 14 * 13 + 1)]
    for index, clause in enumerate(clauses):
        lines.append(f"c{index} = OR({', '.join(f'p{x}' if x > 0 else f'n{-x}' for x in clause)})")
    lines.append(f"OUTPUT(y)\ny = AND({', '.join(f'c{index}' for index in range(len(clauses)))})")
    return "\n".join(lines)
