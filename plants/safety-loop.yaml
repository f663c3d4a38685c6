# A safety instrumented function: two of three pressure transmitters trip two valves, of which one is enough.
# The numbers are illustrative. Rates are those of dangerous undetected failures, per hour.
name: High-pressure trip
groups:
  transmitters:
    members: [PT1, PT2, PT3]
    model: beta
    probability: {rate: 5e-7, test_interval: 1y}
    beta: 0.05
  shutdown valves:
    members: [XV1, XV2]
    model: beta
    probability: {rate: 2.5e-6, test_interval: 1y}
    beta: 0.1
gates:
  sensors: {label: Two of three transmitters fail, atleast: 2, of: [PT1, PT2, PT3]}
  valves: {label: Neither valve closes, and: [XV1, XV2]}
  sif: {label: The trip fails on demand, or: [sensors, valves]}
top: [sif, sensors, valves]
