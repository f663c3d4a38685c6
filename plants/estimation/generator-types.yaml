# Estimated from operating data. Each alpha2 already allows for the way of testing.
format: 1
types:
  EDG:
    source: 351 events of generator-log.csv, 1995 to 2012; groups of 2; 59500 component demands; staggered testing; improper
      prior
    testing: staggered
    causes:
      IP:
        source: as pairs, 172.2 single and 2.8 double failures
        probability: {beta: [177.8, 59322.2]}
        alpha2: {beta: [2.8, 172.2]}
      MH:
        source: as pairs, 154.35 single and 3.15 double failures
        probability: {beta: [160.65, 59339.35]}
        alpha2: {beta: [3.15, 154.35]}
      EE:
        source: as pairs, 16.45 single and 1.05 double failures
        probability: {beta: [18.55, 59481.45]}
        alpha2: {beta: [1.05, 16.45]}
