# A plant to start from. Its numbers are illustrative: replace them with your own.
#   gdm check plant.yaml                  who shares what
#   gdm quantify plant.yaml               how likely the system is to fail
#   gdm assess plant.yaml --failed P1     the same, after a failure
format: 1
name: My plant
# mission_time: 24                # hours; needed where a probability is given as {rate: 1e-5}

# Each cause spreads through one coupling factor. Its strength is your judgement of how often a condition
# found at one component is at the others of that team or room too. A high strength is not the cautious choice.
causes:
  maintainer_error: {coupling: maintenance_team, strength: 0.2}
  external_environment: {coupling: location, strength: 0.8}
  # The rest of the taxonomy of O'Connor (2013), to use as needed, each with a strength:
  # installation_procedure: {coupling: install_procedure}
  # installation_error: {coupling: install_team}
  # component_design: {coupling: design}
  # system_design: {coupling: system_design}
  # age_and_wear: {coupling: age}
  # manufacturing: {coupling: manufacturer}
  # operator_error: {coupling: operators}
  # operating_procedure: {coupling: operating_procedure}
  # maintenance_procedure: {coupling: maintenance_procedure}
  # maintenance_schedule: {coupling: schedule}
  # internal_environment: {coupling: fluid}

# How each cause fails each type of component, in one of three ways:
#   {events: [40, 1]}                     events in which one, and both, of a pair failed
#   {probability: 1e-3, alpha2: 0.02}     how likely it fails from the cause, and that a partner then does too
#   {condition: 0.01, fragility: 0.1}     how likely the condition is, and failure when it is present
types:
  Pump:
    demands: 40000                # component demands behind the event counts
    testing: staggered            # or non-staggered
    causes:
      maintainer_error: {events: [40, 1]}
      external_environment: {probability: 5e-4, alpha2: 0.05}

# A component is one failure mode of one item. Those with the same team or room are coupled by it.
components:
  P1: {type: Pump, couplings: {maintenance_team: Team A, location: Pump room}}
  P2: {type: Pump, couplings: {maintenance_team: Team A, location: Pump room}}
  V1: {probability: 1e-5}         # fails on its own

# The fault tree, in which true means failed: and, or, not, and {atleast: 2, of: [...]}.
gates:
  both_pumps: {and: [P1, P2]}
  no_flow: {or: [both_pumps, V1]}
top: no_flow
