format: 1
name: Every section
mission_time: 24

causes:
  MH:
    label: Maintenance error
    coupling: team
    strength: 0.2
    features:
      Team X: {reference: Pump, lethal: 1e-6}

types:
  Pump:
    demands: 40000
    testing: staggered
    causes:
      MH: {events: [40, 1]}

components:
  P1: {type: Pump, couplings: {team: Team X}}
  P2: {type: Pump, couplings: {team: Team X}, probability: {rate: 1e-5}}
  fan: {couplings: {team: Team X}, causes: {MH: {condition: 0.03, fragility: 0.05}}}

groups:
  valves: {model: beta, members: [V1, V2], probability: {beta: [2, 1998]}, beta: 0.05}

influences:
  weak_training: {probability: 0.1, multiplies: {MH: 4}}

gates:
  train_1: {or: [P1, V1]}
  train_2: {or: [P2, V2]}
  no_flow: {and: [train_1, train_2]}
top: no_flow

initiators:
  trip:
    frequency: 0.5
    sequences:
      dry: {failed: [no_flow], end_state: damage}
      hot: {failed: [fan], succeeded: [no_flow], end_state: shutdown}
