# An illustrative event for auxiliary-feedwater.yaml.
format: 1
name: Pump A fails its test
description: >-
  Motor-driven pump A did not start in a surveillance test, 72 hours after an overhaul. The mechanical crew
  had assembled its coupling wrongly. The same crew looks after the other two pumps and the discharge valves.
failed: [MDP-A-start]
causes:
  MDP-A-start: {maintenance: present}
