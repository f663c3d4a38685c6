# An illustrative event for data-centre.yaml.
format: 1
name: A chiller trips in the heat
description: Chiller 1 tripped on high condenser temperature while chiller 4 was down for planned service.
failed: [CH1]
out_of_service: [CH4]
causes:
  CH1: {heat: present}
