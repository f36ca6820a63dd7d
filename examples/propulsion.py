"""Rules for diagnosing and for controlling the propulsion system of Elliott's thesis (2004).

A tank feeds a thruster through valve V1, and then through V2 and V3 side by side.
"""

import pybee
from pybee import primes

model = pybee.Model()
F1 = model.enum_var(["Filled", "Empty"], name="F1")
V1, V2, V3 = (model.enum_var(["Open", "Closed"], name=name) for name in ("V1", "V2", "V3"))
R1 = model.enum_var(["On", "Off"], name="R1")
P1, P2, PV2, PV3, P3 = (
    model.enum_var(["High", "Low"], name=name) for name in ("P1", "P2", "PV2", "PV3", "P3")
)
T1 = model.enum_var(["Thrust", "NoThrust"], name="T1")

model.add((P1 == "High") == (F1 == "Filled"))
for valve, inlet, outlet in [(V1, P1, P2), (V2, P2, PV2), (V3, P2, PV3)]:
    model.add((valve == "Open").implies(outlet == inlet))
    model.add((valve == "Closed").implies(outlet == "Low"))
model.add((P3 == "High") == ((PV2 == "High") | (PV3 == "High")))
model.add((T1 == "Thrust") == ((R1 == "On") & (P3 == "High")))

state, sensors = [F1, V1, V2, V3, R1], [P1, P3, T1]

print("How the state and the sensors are related:")
for rule in primes.conflicts(model, [state, sensors], irredundant=True).rules():
    print(" ", rule)

print("States that guarantee thrust:")
for rule in primes.implicants(model, state, goal=T1 == "Thrust").rules():
    print(" ", rule)
