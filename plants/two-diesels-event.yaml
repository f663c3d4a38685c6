# For two-diesels.yaml: generator A has failed in a harsh environment.
format: 1
failed: [A]
causes:
  A: {EE: present}
