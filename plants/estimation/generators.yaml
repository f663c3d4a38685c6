# O'Connor (2013), example 1, with the generators' data estimated from generator-log.csv:
#   gdm estimate causes generator-log.csv --demands 59500 --testing staggered --prior improper -o generator-types.yaml
format: 1
name: Two generators, from their failure log
include: [generator-types.yaml]

causes:  # a log cannot give the strengths: they are judgements
  IP: {label: Installation procedure error, coupling: install_procedure, strength: 1}
  MH: {label: Maintenance human error, coupling: maintenance_team, strength: 0.2}
  EE: {label: External environment, coupling: location, strength: 0.8}

components:
  A: {type: EDG, couplings: {install_procedure: EDG, maintenance_team: Team X, location: Room Y}}
  B: {type: EDG, couplings: {install_procedure: EDG, maintenance_team: Team X, location: Room Y}}

gates:
  no_power: {and: [A, B]}
top: no_power
