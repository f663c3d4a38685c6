# A data centre with two halls, over one month. All numbers are ILLUSTRATIVE.
# The service needs two of its three database nodes and one of its two routers. Each needs power and cooling.
format: 1
name: Data centre
mission_time: 720

causes:
  heat:
    label: Air too hot
    coupling: place
    strength: 0.6
    features:
      Roof: {reference: Chiller}
      Hall 1: {reference: Server, lethal: 2e-5}  # a fire, or the emergency power-off button, takes the whole hall
      Hall 2: {reference: Server, lethal: 2e-5}
  change:
    label: Mistake in a change or in maintenance
    coupling: team
    strength: 0.3
    features:
      Facilities: {reference: UPS}
      Platform: {reference: Server}
  firmware:
    label: Latent firmware fault
    coupling: release
    strength: 0.9
  fuel:
    label: Bad fuel
    coupling: tank
    strength: 0.95

influences:  # each bunches failures into some months, and leaves every component's average as it is
  heat_wave: {probability: 0.05, multiplies: {heat: 10}}

types:
  Generator:
    probability: 8e-3
    causes:
      heat: {probability: 2e-3, alpha2: 0.06}
      change: {probability: 3e-3, alpha2: 0.03}
      fuel: {probability: 2e-3, alpha2: 0.3}
  UPS:
    probability: {rate: 2e-6}
    causes:
      heat: {probability: 3e-4, alpha2: 0.03}
      change: {probability: 6e-4, alpha2: 0.02}
      firmware: {probability: 1e-4, alpha2: 0.1}
  Chiller:
    probability: {rate: 5e-6}
    causes:
      heat: {probability: 1e-3, alpha2: 0.05}
      change: {probability: 8e-4, alpha2: 0.02}
  Server:
    probability: {rate: 3e-6}
    causes:
      heat: {probability: 3e-4, alpha2: 0.04}
      change: {probability: 8e-4, alpha2: 0.03}
      firmware: {probability: 2e-4, alpha2: 0.08}
  Router:
    probability: {rate: 1e-6}
    causes:
      heat: {probability: 1e-4, alpha2: 0.02}
      change: {probability: 5e-4, alpha2: 0.04}
      firmware: {probability: 2e-4, alpha2: 0.1}

components:
  grid: {label: The utility fails for longer than the batteries last, probability: 0.02}
  GEN1: {type: Generator, couplings: {place: Roof, team: Facilities, tank: Main tank}}
  GEN2: {type: Generator, couplings: {place: Roof, team: Facilities, tank: Main tank}}
  GEN3: {type: Generator, couplings: {place: Roof, team: Facilities, tank: Main tank}}
  CH1: {type: Chiller, couplings: {place: Roof, team: Facilities}}
  CH2: {type: Chiller, couplings: {place: Roof, team: Facilities}}
  CH3: {type: Chiller, couplings: {place: Roof, team: Facilities}}
  CH4: {type: Chiller, couplings: {place: Roof, team: Facilities}}
  UPS1A: {type: UPS, couplings: {place: Hall 1, team: Facilities, release: UPS 4.2}}
  UPS1B: {type: UPS, couplings: {place: Hall 1, team: Facilities, release: UPS 5.0}}
  UPS2A: {type: UPS, couplings: {place: Hall 2, team: Facilities, release: UPS 4.2}}
  UPS2B: {type: UPS, couplings: {place: Hall 2, team: Facilities, release: UPS 5.0}}
  DB1: {type: Server, couplings: {place: Hall 1, team: Platform, release: Disk 7}}
  DB2: {type: Server, couplings: {place: Hall 1, team: Platform, release: Disk 7}}
  DB3: {type: Server, couplings: {place: Hall 2, team: Platform, release: Disk 7}}
  R1: {type: Router, couplings: {place: Hall 1, team: Platform, release: Router 21}}
  R2: {type: Router, couplings: {place: Hall 2, team: Platform, release: Router 21}}

gates:
  no_generation: {atleast: 2, of: [GEN1, GEN2, GEN3]}
  no_power: {and: [grid, no_generation]}
  no_cooling: {atleast: 3, of: [CH1, CH2, CH3, CH4]}
  hall_1_dark: {and: [UPS1A, UPS1B]}
  hall_2_dark: {and: [UPS2A, UPS2B]}
  node_1: {or: [DB1, hall_1_dark]}
  node_2: {or: [DB2, hall_1_dark]}
  node_3: {or: [DB3, hall_2_dark]}
  no_quorum: {atleast: 2, of: [node_1, node_2, node_3]}
  path_1: {or: [R1, hall_1_dark]}
  path_2: {or: [R2, hall_2_dark]}
  no_network: {and: [path_1, path_2]}
  outage: {or: [no_power, no_cooling, no_quorum, no_network]}
top: outage
