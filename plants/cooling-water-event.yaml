# For cooling-water.yaml: pump P1 has failed, and a maintenance error was found on it.
format: 1
failed: [P1]
causes:
  P1: {MH: present}
