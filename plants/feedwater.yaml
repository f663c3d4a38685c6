# Three trains of feedwater, of which one is enough: two motor-driven pumps and a turbine-driven one.
#   gdm check plant.yaml                        who shares what, and how the causes were fitted
#   gdm quantify plant.yaml                     how likely the system is to fail
#   gdm assess plant.yaml --failed MDP-A-start  the same, after a failure
# The failure data, alpha factors and shares of the causes are published ones; gdm library lists them with their
# sources. The rate for running after the first hour is used for the whole mission.
# ILLUSTRATIVE: the crews, the rooms and the two reaches.
format: 1
name: Feedwater
mission_time: 24

# A group is like components under a conventional model. With causes, it gives that model's result unless the
# components below state a separation.
groups:
  pumps start:
    members: [MDP-A-start, MDP-B-start]
    model: alpha
    probability: {library: Standby motor-driven pump fails to start}
    factors: {library: Motor-driven pump fails to start}
    testing: staggered
    causes: generic
  pumps run:
    members: [MDP-A-run, MDP-B-run]
    model: alpha
    probability: {library: Motor-driven pump fails to run after the first hour}
    factors: generic
    testing: staggered
    causes: generic
  valves:
    members: [MOV-A, MOV-B, MOV-C]
    model: alpha
    probability: {library: Motor-operated valve fails to open}
    factors: {library: Motor-operated valve fails to move}
    testing: staggered
    causes: generic

# A component is one failure mode of one item. Give the team and the room of each, where you know them.
components:
  MDP-A-start: {couplings: {team: Pump crew, location: Room A}}
  MDP-A-run: {couplings: {team: Pump crew, location: Room A}}
  MDP-B-start: {couplings: {team: Pump crew, location: Room B}}
  MDP-B-run: {couplings: {team: Pump crew, location: Room B}}
  TDP-start:
    probability: {library: Turbine-driven feedwater pump fails to start}
    couplings: {team: Pump crew, location: Room C}
  TDP-run:
    probability: 0.04715
    source: AFW-TDP-FR-TDP of INL's generic PWR, version 1.2 (C. Smith, INL/EXT-21-62553)
    couplings: {team: Pump crew, location: Room C}
  MOV-A: {couplings: {team: Valve crew, location: Room A}}
  MOV-B: {couplings: {team: Valve crew, location: Room B}}
  MOV-C: {couplings: {team: Valve crew, location: Room C}}

# The one judgement: the share of a cause's pair failures that span a whole team or room, across groups.
causes:
  maintenance: {reach: 0.1}
  environment: {reach: 0.1}

# The fault tree, in which true means failed: and, or, not, and {atleast: 2, of: [...]}.
gates:
  train_A: {or: [MDP-A-start, MDP-A-run, MOV-A]}
  train_B: {or: [MDP-B-start, MDP-B-run, MOV-B]}
  train_C: {or: [TDP-start, TDP-run, MOV-C]}
  no_feedwater: {and: [train_A, train_B, train_C]}
top: no_feedwater
