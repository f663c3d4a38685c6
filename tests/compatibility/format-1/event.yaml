format: 1
failed: [P1]
tested: [P2]
working: [V1]
out_of_service: [V2]
degraded: {fan: 0.1}
causes:
  P1: {MH: responsible}           # or present, or absent
  fan: {MH: {odds: [70, 30]}}
shared:
  MH: {Team X: present}           # or absent
influences: {weak_training: present}
