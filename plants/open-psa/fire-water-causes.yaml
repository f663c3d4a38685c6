# Causes and types for fire-water.xml. The numbers are illustrative.
format: 1

causes:
  maintenance:
    label: Maintenance error
    coupling: maintenance_team
    strength: 0.3
  frost:
    label: Freezing of the suction lines
    coupling: location
    features:
      Pump house: {strength: 0.8, reference: Electric pump}

types:
  Electric pump:
    causes:
      maintenance: {probability: 3e-3, alpha2: 0.04}
      frost: {probability: 1e-3, alpha2: 0.08}
  Diesel pump:
    probability: 6e-3  # failures that nothing shares
    causes:
      maintenance: {probability: 5e-3, alpha2: 0.04}
      frost: {probability: 1e-3, alpha2: 0.08}
