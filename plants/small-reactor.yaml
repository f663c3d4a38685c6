# A small reactor with two trains of cooling and four initiators. Every number is illustrative.
# The fault trees are written once. Each initiator adapts them to itself with boundary conditions, under `set`.
name: Small reactor

causes:
  maintenance: {coupling: crew, strength: 0.3, features: {Mechanics: {reference: pump}}}
  environment: {coupling: room, strength: 0.5}

types:
  pump:
    probability: 2.0e-3
    causes:
      maintenance: {condition: 4.0e-3, fragility: 0.25}
      environment: {condition: 5.0e-4, fragility: 0.4}
  diesel:
    probability: 1.5e-2
    causes:
      maintenance: {condition: 4.0e-3, fragility: 0.5}

components:
  PUMP-A: {label: Cooling pump A, type: pump, couplings: {crew: Mechanics, room: Room A}}
  PUMP-B: {label: Cooling pump B, type: pump, couplings: {crew: Mechanics, room: Room B}}
  MAKEUP: {label: Make-up pump, type: pump, couplings: {crew: Contractor, room: Room B}}
  DG-A: {label: Diesel A, type: diesel, couplings: {crew: Mechanics}}
  DG-B: {label: Diesel B, type: diesel, couplings: {crew: Mechanics}}
  OPERATOR: {label: The crew does not start make-up, probability: 1.0e-2}
  NO-RECOVERY: {label: The grid is not back in time, probability: 0.1}

gates:
  grid_lost: {label: Offsite power is lost, constant: false}   # a house event
  no_diesel_a: {and: [grid_lost, DG-A]}
  no_diesel_b: {and: [grid_lost, DG-B]}
  train_a: {or: [PUMP-A, no_diesel_a]}
  train_b: {or: [PUMP-B, no_diesel_b]}
  blackout: {label: Station blackout, and: [no_diesel_a, no_diesel_b]}
  no_cooling: {label: Both cooling trains fail, and: [train_a, train_b]}
  no_makeup: {label: Make-up fails, or: [MAKEUP, OPERATOR, no_diesel_b]}

initiators:
  trip:
    label: Reactor trip
    frequency: 0.8
    sequences:
      dry: {failed: [no_cooling, no_makeup], end_state: core_damage}

  grid:
    label: Loss of offsite power
    frequency: 3.0e-2
    set: {grid_lost: true}
    sequences:
      dry: {succeeded: [blackout], failed: [no_cooling, no_makeup], end_state: core_damage}
      long_blackout: {failed: [blackout, NO-RECOVERY], end_state: core_damage}
      recovered_too_late:
        failed: [blackout, no_makeup_on_grid]
        succeeded: [NO-RECOVERY]
        end_state: core_damage
        set: {OPERATOR: 0.2}   # little time is left

  fire:
    label: Fire in room A
    frequency: 2.0e-3
    set: {PUMP-A: true, OPERATOR: 0.1}   # the fire destroys the pump, and distracts the crew
    sequences:
      dry: {failed: [no_cooling, no_makeup], end_state: core_damage}

  leak:
    label: Small leak
    frequency: 4.0e-4
    sequences:
      drained: {failed: [no_makeup], end_state: core_damage}

variants:
  no_makeup_on_grid: {label: Make-up fails once the grid is back, of: no_makeup, set: {grid_lost: false}}
