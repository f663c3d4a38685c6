# Three trains of auxiliary feedwater with their power supply, after a loss of offsite power.
# Trains A and B have motor-driven pumps, each on its own diesel. Train C has a turbine-driven pump, which
# needs only a battery. One train is enough.
#
# Each type's total is the US industry average of Ma, Wierman and Kvarfordt (INL/EXT-21-65055), and its pooled
# alpha2 that of Ma and Kvarfordt (INL/EXT-21-62940 Rev. 1). Both were read from public transcriptions, chiefly the
# OpenPRA project's, not from the reports. Rates for running after the first hour are used for the whole mission.
# ILLUSTRATIVE: the split by cause, the strengths, the layout, the event tree and the two recovery figures.
format: 1
name: Auxiliary feedwater
mission_time: 24

causes:
  maintenance:
    label: Maintenance error
    coupling: crew
    strength: 0.3
    features:
      Mechanical crew: {reference: Motor pump start}
      Diesel crew: {reference: Diesel start}
  design:
    label: Design or manufacturing fault
    coupling: make
    strength: 0.8
    features:
      Diesel: {reference: Diesel start}
      Motor pump: {reference: Motor pump run}
  environment:
    label: Heat, steam or water in the room
    coupling: room
    strength: 0.7
    features:
      Pump room: {reference: Motor pump start}
      Diesel building: {reference: Diesel start}
  debris:
    label: Debris in the water
    coupling: water
    features:
      Storage tank: {strength: 0.9, reference: Check valve}

types:
  Diesel start:
    source: Total 2.219e-3, the mean of beta(23.8, 10700); alpha2 0.0083
    causes:
      maintenance: {probability: 1.110e-3, alpha2: 0.0080}
      design: {probability: 8.87e-4, alpha2: 0.0045}
      environment: {probability: 2.22e-4, alpha2: 0.025}
  Diesel run:
    source: Total 1.178e-3 an hour, the mean of gamma(3.83, 3250); alpha2 0.0138
    causes:
      maintenance: {probability: {rate: 4.71e-4}, alpha2: 0.012}
      design: {probability: {rate: 5.89e-4}, alpha2: 0.010}
      environment: {probability: {rate: 1.18e-4}, alpha2: 0.041}
  Motor pump start:
    source: Total 5.877e-4, the mean of beta(2.07, 3520); alpha2 0.0108
    causes:
      maintenance: {probability: 2.94e-4, alpha2: 0.010}
      design: {probability: 2.05e-4, alpha2: 0.0058}
      environment: {probability: 8.87e-5, alpha2: 0.025}
  Motor pump run:
    source: Total 8.124e-6 an hour, the mean of gamma(0.511, 62900); alpha2 0.0205, the generic prior
    causes:
      maintenance: {probability: {rate: 3.25e-6}, alpha2: 0.010}
      design: {probability: {rate: 2.44e-6}, alpha2: 0.006}
      debris: {probability: {rate: 2.43e-6}, alpha2: 0.050}
  Turbine pump start:
    source: Total 3.797e-3, the mean of beta(0.831, 218); alpha2 0.0205, the generic prior
    causes:
      maintenance: {probability: 1.90e-3, alpha2: 0.020}
      design: {probability: 1.33e-3, alpha2: 0.013}
      environment: {probability: 5.67e-4, alpha2: 0.040}
  Motor valve:
    source: Total 3.434e-4, the mean of beta(2.48, 7220); alpha2 0.0036
    causes:
      maintenance: {probability: 2.06e-4, alpha2: 0.004}
      design: {probability: 1.374e-4, alpha2: 0.003}
  Air valve:
    source: Total 3.041e-4, the mean of beta(50.5, 166000); alpha2 0.0205, the generic prior
    causes:
      maintenance: {probability: 1.825e-4, alpha2: 0.0208}
      design: {probability: 1.216e-4, alpha2: 0.0200}
  Check valve:
    source: Total 1.116e-5, the mean of beta(0.5, 44800); alpha2 0.0205, the generic prior
    causes:
      design: {probability: 5.58e-6, alpha2: 0.011}
      debris: {probability: 5.58e-6, alpha2: 0.030}
  Battery:
    source: Total 4.038e-7 an hour, the mean of gamma(0.634, 1570000); alpha2 0.0205, the generic prior
    causes:
      maintenance: {probability: {rate: 2.423e-7}, alpha2: 0.0242}
      design: {probability: {rate: 1.615e-7}, alpha2: 0.0150}

components:
  DG-A-start: {type: Diesel start, couplings: {crew: Diesel crew, make: Diesel, room: Diesel building}}
  DG-B-start: {type: Diesel start, couplings: {crew: Diesel crew, make: Diesel, room: Diesel building}}
  DG-A-run: {type: Diesel run, couplings: {crew: Diesel crew, make: Diesel, room: Diesel building}}
  DG-B-run: {type: Diesel run, couplings: {crew: Diesel crew, make: Diesel, room: Diesel building}}
  BAT-A: {type: Battery, couplings: {crew: Electrical crew, make: Battery}}
  BAT-B: {type: Battery, couplings: {crew: Electrical crew, make: Battery}}
  MDP-A-start: {type: Motor pump start, couplings: {crew: Mechanical crew, make: Motor pump, room: Pump room}}
  MDP-B-start: {type: Motor pump start, couplings: {crew: Mechanical crew, make: Motor pump, room: Pump room}}
  MDP-A-run: {type: Motor pump run, couplings: {crew: Mechanical crew, make: Motor pump, water: Storage tank}}
  MDP-B-run: {type: Motor pump run, couplings: {crew: Mechanical crew, make: Motor pump, water: Storage tank}}
  TDP-C-start: {type: Turbine pump start, couplings: {crew: Mechanical crew, make: Turbine pump, room: Pump room}}
  MOV-A: {type: Motor valve, couplings: {crew: Mechanical crew, make: Motor valve}}
  MOV-B: {type: Motor valve, couplings: {crew: Mechanical crew, make: Motor valve}}
  AOV-C: {type: Air valve, couplings: {crew: Mechanical crew, make: Air valve}}
  CKV-A: {type: Check valve, couplings: {make: Check valve, water: Storage tank}}
  CKV-B: {type: Check valve, couplings: {make: Check valve, water: Storage tank}}
  CKV-C: {type: Check valve, couplings: {make: Check valve, water: Storage tank}}
  grid_stays_down: {label: Offsite power is not back before the batteries empty, probability: 0.02}
  no_feed_and_bleed: {label: The operators fail to cool by feed and bleed, probability: 0.02}

gates:
  bus_A: {or: [DG-A-start, DG-A-run, BAT-A]}  # a diesel starts from its battery
  bus_B: {or: [DG-B-start, DG-B-run, BAT-B]}
  blackout: {and: [bus_A, bus_B]}
  no_dc: {and: [BAT-A, BAT-B]}
  train_A: {or: [bus_A, MDP-A-start, MDP-A-run, MOV-A, CKV-A]}
  train_B: {or: [bus_B, MDP-B-start, MDP-B-run, MOV-B, CKV-B]}
  train_C: {or: [no_dc, TDP-C-start, AOV-C, CKV-C]}
  no_feedwater: {and: [train_A, train_B, train_C]}
top: no_feedwater

initiators:
  loss_of_offsite_power:
    frequency: {gamma: [1.3, 52.8]}  # per reactor critical year
    sequences:
      fed: {succeeded: [blackout, no_feedwater], end_state: safe}
      bled: {failed: [no_feedwater], succeeded: [blackout, no_feed_and_bleed], end_state: safe}
      no_cooling: {failed: [no_feedwater, no_feed_and_bleed], succeeded: [blackout], end_state: core_damage}
      short_blackout: {failed: [blackout], succeeded: [no_feedwater, grid_stays_down], end_state: safe}
      long_blackout: {failed: [blackout, grid_stays_down], succeeded: [no_feedwater], end_state: core_damage}
      dry_blackout: {failed: [blackout, no_feedwater], end_state: core_damage}
