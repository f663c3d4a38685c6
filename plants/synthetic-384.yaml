# Synthetic, to show the size that can be solved exactly. Made by: python -m benchmarks.plants trains-384
format: 1
name: Synthetic plant, 384 components
description: 'Synthetic: the structure imitates a nuclear plant, and the numbers are illustrative.'
causes:
  design: {coupling: model, strength: 0.9}
  maintenance:
    coupling: team
    features:
      elec0: {probability: 0.00163}
      ic0: {probability: 0.00163}
      elec1: {probability: 0.00128}
      ic1: {probability: 0.00126}
      mech0: {probability: 0.00182}
      mech1: {probability: 0.00199}
  environment:
    coupling: room
    features:
      DC_0: {probability: 0.000736}
      DC_1: {probability: 0.00062}
      AC_0: {probability: 0.000794}
      AC_1: {probability: 0.000913}
      SW_0: {probability: 0.00096}
      SW_1: {probability: 0.00119}
      F0_0: {probability: 0.000686}
      F0_1: {probability: 0.000659}
      F1_0: {probability: 0.000492}
      F1_1: {probability: 0.00087}
      F2_0: {probability: 0.000668}
      F2_1: {probability: 0.000552}
      F3_0: {probability: 0.000413}
      F3_1: {probability: 0.000617}
      F4_0: {probability: 0.000964}
      F4_1: {probability: 0.000698}
      F5_0: {probability: 0.000536}
      F5_1: {probability: 0.000741}
      F6_0: {probability: 0.00045}
      F6_1: {probability: 0.00103}
      F7_0: {probability: 0.00108}
      F7_1: {probability: 0.000575}
      F8_0: {probability: 0.00105}
      F8_1: {probability: 0.000907}
types:
  battery:
    causes:
      design: {probability: 0.000949, alpha2: 0.0301}
      maintenance: {probability: 0.000949, alpha2: 0.0168}
      environment: {probability: 0.000475, alpha2: 0.0181}
  breaker:
    causes:
      design: {probability: 0.000351, alpha2: 0.0358}
      maintenance: {probability: 0.000351, alpha2: 0.018}
      environment: {probability: 0.000175, alpha2: 0.0173}
  relay:
    causes:
      design: {probability: 0.000867, alpha2: 0.0179}
      maintenance: {probability: 0.000867, alpha2: 0.0301}
      environment: {probability: 0.000434, alpha2: 0.0199}
  edg:
    causes:
      design: {probability: 0.000977, alpha2: 0.033}
      maintenance: {probability: 0.000977, alpha2: 0.027}
      environment: {probability: 0.000488, alpha2: 0.0332}
  pump:
    causes:
      design: {probability: 0.000249, alpha2: 0.032}
      maintenance: {probability: 0.000249, alpha2: 0.0286}
      environment: {probability: 0.000124, alpha2: 0.0305}
  mov:
    causes:
      design: {probability: 0.000869, alpha2: 0.0168}
      maintenance: {probability: 0.000869, alpha2: 0.0168}
      environment: {probability: 0.000434, alpha2: 0.0225}
  check:
    causes:
      design: {probability: 0.000549, alpha2: 0.0165}
      maintenance: {probability: 0.000549, alpha2: 0.0267}
      environment: {probability: 0.000274, alpha2: 0.0299}
  hx:
    causes:
      design: {probability: 0.000759, alpha2: 0.0248}
      maintenance: {probability: 0.000759, alpha2: 0.0215}
      environment: {probability: 0.00038, alpha2: 0.0376}
components:
  DC_battery0_0:
    type: battery
    couplings: {model: battery, team: elec0, room: DC_0}
  DC_breaker1_0:
    type: breaker
    couplings: {model: breaker, team: elec0, room: DC_0}
  DC_relay2_0:
    type: relay
    couplings: {model: relay, team: ic0, room: DC_0}
  DC_battery3_0:
    type: battery
    couplings: {model: battery, team: elec0, room: DC_0}
  DC_breaker4_0:
    type: breaker
    couplings: {model: breaker, team: elec0, room: DC_0}
  DC_relay5_0:
    type: relay
    couplings: {model: relay, team: ic0, room: DC_0}
  DC_battery6_0:
    type: battery
    couplings: {model: battery, team: elec0, room: DC_0}
  DC_breaker7_0:
    type: breaker
    couplings: {model: breaker, team: elec0, room: DC_0}
  DC_battery0_1:
    type: battery
    couplings: {model: battery, team: elec1, room: DC_0}
  DC_breaker1_1:
    type: breaker
    couplings: {model: breaker, team: elec1, room: DC_0}
  DC_relay2_1:
    type: relay
    couplings: {model: relay, team: ic1, room: DC_0}
  DC_battery3_1:
    type: battery
    couplings: {model: battery, team: elec1, room: DC_0}
  DC_breaker4_1:
    type: breaker
    couplings: {model: breaker, team: elec1, room: DC_0}
  DC_relay5_1:
    type: relay
    couplings: {model: relay, team: ic1, room: DC_0}
  DC_battery6_1:
    type: battery
    couplings: {model: battery, team: elec1, room: DC_0}
  DC_breaker7_1:
    type: breaker
    couplings: {model: breaker, team: elec1, room: DC_0}
  DC_battery0_2:
    type: battery
    couplings: {model: battery, team: elec0, room: DC_1}
  DC_breaker1_2:
    type: breaker
    couplings: {model: breaker, team: elec0, room: DC_1}
  DC_relay2_2:
    type: relay
    couplings: {model: relay, team: ic0, room: DC_1}
  DC_battery3_2:
    type: battery
    couplings: {model: battery, team: elec0, room: DC_1}
  DC_breaker4_2:
    type: breaker
    couplings: {model: breaker, team: elec0, room: DC_1}
  DC_relay5_2:
    type: relay
    couplings: {model: relay, team: ic0, room: DC_1}
  DC_battery6_2:
    type: battery
    couplings: {model: battery, team: elec0, room: DC_1}
  DC_breaker7_2:
    type: breaker
    couplings: {model: breaker, team: elec0, room: DC_1}
  DC_battery0_3:
    type: battery
    couplings: {model: battery, team: elec1, room: DC_1}
  DC_breaker1_3:
    type: breaker
    couplings: {model: breaker, team: elec1, room: DC_1}
  DC_relay2_3:
    type: relay
    couplings: {model: relay, team: ic1, room: DC_1}
  DC_battery3_3:
    type: battery
    couplings: {model: battery, team: elec1, room: DC_1}
  DC_breaker4_3:
    type: breaker
    couplings: {model: breaker, team: elec1, room: DC_1}
  DC_relay5_3:
    type: relay
    couplings: {model: relay, team: ic1, room: DC_1}
  DC_battery6_3:
    type: battery
    couplings: {model: battery, team: elec1, room: DC_1}
  DC_breaker7_3:
    type: breaker
    couplings: {model: breaker, team: elec1, room: DC_1}
  AC_edg0_0:
    type: edg
    couplings: {model: edg, team: mech0, room: AC_0}
  AC_breaker1_0:
    type: breaker
    couplings: {model: breaker, team: elec0, room: AC_0}
  AC_relay2_0:
    type: relay
    couplings: {model: relay, team: ic0, room: AC_0}
  AC_edg3_0:
    type: edg
    couplings: {model: edg, team: mech0, room: AC_0}
  AC_breaker4_0:
    type: breaker
    couplings: {model: breaker, team: elec0, room: AC_0}
  AC_relay5_0:
    type: relay
    couplings: {model: relay, team: ic0, room: AC_0}
  AC_edg6_0:
    type: edg
    couplings: {model: edg, team: mech0, room: AC_0}
  AC_breaker7_0:
    type: breaker
    couplings: {model: breaker, team: elec0, room: AC_0}
  AC_edg0_1:
    type: edg
    couplings: {model: edg, team: mech1, room: AC_0}
  AC_breaker1_1:
    type: breaker
    couplings: {model: breaker, team: elec1, room: AC_0}
  AC_relay2_1:
    type: relay
    couplings: {model: relay, team: ic1, room: AC_0}
  AC_edg3_1:
    type: edg
    couplings: {model: edg, team: mech1, room: AC_0}
  AC_breaker4_1:
    type: breaker
    couplings: {model: breaker, team: elec1, room: AC_0}
  AC_relay5_1:
    type: relay
    couplings: {model: relay, team: ic1, room: AC_0}
  AC_edg6_1:
    type: edg
    couplings: {model: edg, team: mech1, room: AC_0}
  AC_breaker7_1:
    type: breaker
    couplings: {model: breaker, team: elec1, room: AC_0}
  AC_edg0_2:
    type: edg
    couplings: {model: edg, team: mech0, room: AC_1}
  AC_breaker1_2:
    type: breaker
    couplings: {model: breaker, team: elec0, room: AC_1}
  AC_relay2_2:
    type: relay
    couplings: {model: relay, team: ic0, room: AC_1}
  AC_edg3_2:
    type: edg
    couplings: {model: edg, team: mech0, room: AC_1}
  AC_breaker4_2:
    type: breaker
    couplings: {model: breaker, team: elec0, room: AC_1}
  AC_relay5_2:
    type: relay
    couplings: {model: relay, team: ic0, room: AC_1}
  AC_edg6_2:
    type: edg
    couplings: {model: edg, team: mech0, room: AC_1}
  AC_breaker7_2:
    type: breaker
    couplings: {model: breaker, team: elec0, room: AC_1}
  AC_edg0_3:
    type: edg
    couplings: {model: edg, team: mech1, room: AC_1}
  AC_breaker1_3:
    type: breaker
    couplings: {model: breaker, team: elec1, room: AC_1}
  AC_relay2_3:
    type: relay
    couplings: {model: relay, team: ic1, room: AC_1}
  AC_edg3_3:
    type: edg
    couplings: {model: edg, team: mech1, room: AC_1}
  AC_breaker4_3:
    type: breaker
    couplings: {model: breaker, team: elec1, room: AC_1}
  AC_relay5_3:
    type: relay
    couplings: {model: relay, team: ic1, room: AC_1}
  AC_edg6_3:
    type: edg
    couplings: {model: edg, team: mech1, room: AC_1}
  AC_breaker7_3:
    type: breaker
    couplings: {model: breaker, team: elec1, room: AC_1}
  SW_pump0_0:
    type: pump
    couplings: {model: pump, team: mech0, room: SW_0}
  SW_mov1_0:
    type: mov
    couplings: {model: mov, team: mech0, room: SW_0}
  SW_check2_0:
    type: check
    couplings: {model: check, team: mech0, room: SW_0}
  SW_hx3_0:
    type: hx
    couplings: {model: hx, team: mech0, room: SW_0}
  SW_pump4_0:
    type: pump
    couplings: {model: pump, team: mech0, room: SW_0}
  SW_mov5_0:
    type: mov
    couplings: {model: mov, team: mech0, room: SW_0}
  SW_check6_0:
    type: check
    couplings: {model: check, team: mech0, room: SW_0}
  SW_hx7_0:
    type: hx
    couplings: {model: hx, team: mech0, room: SW_0}
  SW_pump0_1:
    type: pump
    couplings: {model: pump, team: mech1, room: SW_0}
  SW_mov1_1:
    type: mov
    couplings: {model: mov, team: mech1, room: SW_0}
  SW_check2_1:
    type: check
    couplings: {model: check, team: mech1, room: SW_0}
  SW_hx3_1:
    type: hx
    couplings: {model: hx, team: mech1, room: SW_0}
  SW_pump4_1:
    type: pump
    couplings: {model: pump, team: mech1, room: SW_0}
  SW_mov5_1:
    type: mov
    couplings: {model: mov, team: mech1, room: SW_0}
  SW_check6_1:
    type: check
    couplings: {model: check, team: mech1, room: SW_0}
  SW_hx7_1:
    type: hx
    couplings: {model: hx, team: mech1, room: SW_0}
  SW_pump0_2:
    type: pump
    couplings: {model: pump, team: mech0, room: SW_1}
  SW_mov1_2:
    type: mov
    couplings: {model: mov, team: mech0, room: SW_1}
  SW_check2_2:
    type: check
    couplings: {model: check, team: mech0, room: SW_1}
  SW_hx3_2:
    type: hx
    couplings: {model: hx, team: mech0, room: SW_1}
  SW_pump4_2:
    type: pump
    couplings: {model: pump, team: mech0, room: SW_1}
  SW_mov5_2:
    type: mov
    couplings: {model: mov, team: mech0, room: SW_1}
  SW_check6_2:
    type: check
    couplings: {model: check, team: mech0, room: SW_1}
  SW_hx7_2:
    type: hx
    couplings: {model: hx, team: mech0, room: SW_1}
  SW_pump0_3:
    type: pump
    couplings: {model: pump, team: mech1, room: SW_1}
  SW_mov1_3:
    type: mov
    couplings: {model: mov, team: mech1, room: SW_1}
  SW_check2_3:
    type: check
    couplings: {model: check, team: mech1, room: SW_1}
  SW_hx3_3:
    type: hx
    couplings: {model: hx, team: mech1, room: SW_1}
  SW_pump4_3:
    type: pump
    couplings: {model: pump, team: mech1, room: SW_1}
  SW_mov5_3:
    type: mov
    couplings: {model: mov, team: mech1, room: SW_1}
  SW_check6_3:
    type: check
    couplings: {model: check, team: mech1, room: SW_1}
  SW_hx7_3:
    type: hx
    couplings: {model: hx, team: mech1, room: SW_1}
  F0_pump0_0:
    type: pump
    couplings: {model: pump, team: mech0, room: F0_0}
  F0_relay1_0:
    type: relay
    couplings: {model: relay, team: ic0, room: F0_0}
  F0_breaker2_0:
    type: breaker
    couplings: {model: breaker, team: elec0, room: F0_0}
  F0_hx3_0:
    type: hx
    couplings: {model: hx, team: mech0, room: F0_0}
  F0_check4_0:
    type: check
    couplings: {model: check, team: mech0, room: F0_0}
  F0_hx5_0:
    type: hx
    couplings: {model: hx, team: mech0, room: F0_0}
  F0_hx6_0:
    type: hx
    couplings: {model: hx, team: mech0, room: F0_0}
  F0_breaker7_0:
    type: breaker
    couplings: {model: breaker, team: elec0, room: F0_0}
  F0_pump0_1:
    type: pump
    couplings: {model: pump, team: mech1, room: F0_0}
  F0_relay1_1:
    type: relay
    couplings: {model: relay, team: ic1, room: F0_0}
  F0_breaker2_1:
    type: breaker
    couplings: {model: breaker, team: elec1, room: F0_0}
  F0_hx3_1:
    type: hx
    couplings: {model: hx, team: mech1, room: F0_0}
  F0_check4_1:
    type: check
    couplings: {model: check, team: mech1, room: F0_0}
  F0_hx5_1:
    type: hx
    couplings: {model: hx, team: mech1, room: F0_0}
  F0_hx6_1:
    type: hx
    couplings: {model: hx, team: mech1, room: F0_0}
  F0_breaker7_1:
    type: breaker
    couplings: {model: breaker, team: elec1, room: F0_0}
  F0_pump0_2:
    type: pump
    couplings: {model: pump, team: mech0, room: F0_1}
  F0_relay1_2:
    type: relay
    couplings: {model: relay, team: ic0, room: F0_1}
  F0_breaker2_2:
    type: breaker
    couplings: {model: breaker, team: elec0, room: F0_1}
  F0_hx3_2:
    type: hx
    couplings: {model: hx, team: mech0, room: F0_1}
  F0_check4_2:
    type: check
    couplings: {model: check, team: mech0, room: F0_1}
  F0_hx5_2:
    type: hx
    couplings: {model: hx, team: mech0, room: F0_1}
  F0_hx6_2:
    type: hx
    couplings: {model: hx, team: mech0, room: F0_1}
  F0_breaker7_2:
    type: breaker
    couplings: {model: breaker, team: elec0, room: F0_1}
  F0_pump0_3:
    type: pump
    couplings: {model: pump, team: mech1, room: F0_1}
  F0_relay1_3:
    type: relay
    couplings: {model: relay, team: ic1, room: F0_1}
  F0_breaker2_3:
    type: breaker
    couplings: {model: breaker, team: elec1, room: F0_1}
  F0_hx3_3:
    type: hx
    couplings: {model: hx, team: mech1, room: F0_1}
  F0_check4_3:
    type: check
    couplings: {model: check, team: mech1, room: F0_1}
  F0_hx5_3:
    type: hx
    couplings: {model: hx, team: mech1, room: F0_1}
  F0_hx6_3:
    type: hx
    couplings: {model: hx, team: mech1, room: F0_1}
  F0_breaker7_3:
    type: breaker
    couplings: {model: breaker, team: elec1, room: F0_1}
  F1_pump0_0:
    type: pump
    couplings: {model: pump, team: mech0, room: F1_0}
  F1_check1_0:
    type: check
    couplings: {model: check, team: mech0, room: F1_0}
  F1_relay2_0:
    type: relay
    couplings: {model: relay, team: ic0, room: F1_0}
  F1_check3_0:
    type: check
    couplings: {model: check, team: mech0, room: F1_0}
  F1_mov4_0:
    type: mov
    couplings: {model: mov, team: mech0, room: F1_0}
  F1_mov5_0:
    type: mov
    couplings: {model: mov, team: mech0, room: F1_0}
  F1_mov6_0:
    type: mov
    couplings: {model: mov, team: mech0, room: F1_0}
  F1_breaker7_0:
    type: breaker
    couplings: {model: breaker, team: elec0, room: F1_0}
  F1_pump0_1:
    type: pump
    couplings: {model: pump, team: mech1, room: F1_0}
  F1_check1_1:
    type: check
    couplings: {model: check, team: mech1, room: F1_0}
  F1_relay2_1:
    type: relay
    couplings: {model: relay, team: ic1, room: F1_0}
  F1_check3_1:
    type: check
    couplings: {model: check, team: mech1, room: F1_0}
  F1_mov4_1:
    type: mov
    couplings: {model: mov, team: mech1, room: F1_0}
  F1_mov5_1:
    type: mov
    couplings: {model: mov, team: mech1, room: F1_0}
  F1_mov6_1:
    type: mov
    couplings: {model: mov, team: mech1, room: F1_0}
  F1_breaker7_1:
    type: breaker
    couplings: {model: breaker, team: elec1, room: F1_0}
  F1_pump0_2:
    type: pump
    couplings: {model: pump, team: mech0, room: F1_1}
  F1_check1_2:
    type: check
    couplings: {model: check, team: mech0, room: F1_1}
  F1_relay2_2:
    type: relay
    couplings: {model: relay, team: ic0, room: F1_1}
  F1_check3_2:
    type: check
    couplings: {model: check, team: mech0, room: F1_1}
  F1_mov4_2:
    type: mov
    couplings: {model: mov, team: mech0, room: F1_1}
  F1_mov5_2:
    type: mov
    couplings: {model: mov, team: mech0, room: F1_1}
  F1_mov6_2:
    type: mov
    couplings: {model: mov, team: mech0, room: F1_1}
  F1_breaker7_2:
    type: breaker
    couplings: {model: breaker, team: elec0, room: F1_1}
  F1_pump0_3:
    type: pump
    couplings: {model: pump, team: mech1, room: F1_1}
  F1_check1_3:
    type: check
    couplings: {model: check, team: mech1, room: F1_1}
  F1_relay2_3:
    type: relay
    couplings: {model: relay, team: ic1, room: F1_1}
  F1_check3_3:
    type: check
    couplings: {model: check, team: mech1, room: F1_1}
  F1_mov4_3:
    type: mov
    couplings: {model: mov, team: mech1, room: F1_1}
  F1_mov5_3:
    type: mov
    couplings: {model: mov, team: mech1, room: F1_1}
  F1_mov6_3:
    type: mov
    couplings: {model: mov, team: mech1, room: F1_1}
  F1_breaker7_3:
    type: breaker
    couplings: {model: breaker, team: elec1, room: F1_1}
  F2_pump0_0:
    type: pump
    couplings: {model: pump, team: mech0, room: F2_0}
  F2_breaker1_0:
    type: breaker
    couplings: {model: breaker, team: elec0, room: F2_0}
  F2_relay2_0:
    type: relay
    couplings: {model: relay, team: ic0, room: F2_0}
  F2_breaker3_0:
    type: breaker
    couplings: {model: breaker, team: elec0, room: F2_0}
  F2_hx4_0:
    type: hx
    couplings: {model: hx, team: mech0, room: F2_0}
  F2_mov5_0:
    type: mov
    couplings: {model: mov, team: mech0, room: F2_0}
  F2_hx6_0:
    type: hx
    couplings: {model: hx, team: mech0, room: F2_0}
  F2_breaker7_0:
    type: breaker
    couplings: {model: breaker, team: elec0, room: F2_0}
  F2_pump0_1:
    type: pump
    couplings: {model: pump, team: mech1, room: F2_0}
  F2_breaker1_1:
    type: breaker
    couplings: {model: breaker, team: elec1, room: F2_0}
  F2_relay2_1:
    type: relay
    couplings: {model: relay, team: ic1, room: F2_0}
  F2_breaker3_1:
    type: breaker
    couplings: {model: breaker, team: elec1, room: F2_0}
  F2_hx4_1:
    type: hx
    couplings: {model: hx, team: mech1, room: F2_0}
  F2_mov5_1:
    type: mov
    couplings: {model: mov, team: mech1, room: F2_0}
  F2_hx6_1:
    type: hx
    couplings: {model: hx, team: mech1, room: F2_0}
  F2_breaker7_1:
    type: breaker
    couplings: {model: breaker, team: elec1, room: F2_0}
  F2_pump0_2:
    type: pump
    couplings: {model: pump, team: mech0, room: F2_1}
  F2_breaker1_2:
    type: breaker
    couplings: {model: breaker, team: elec0, room: F2_1}
  F2_relay2_2:
    type: relay
    couplings: {model: relay, team: ic0, room: F2_1}
  F2_breaker3_2:
    type: breaker
    couplings: {model: breaker, team: elec0, room: F2_1}
  F2_hx4_2:
    type: hx
    couplings: {model: hx, team: mech0, room: F2_1}
  F2_mov5_2:
    type: mov
    couplings: {model: mov, team: mech0, room: F2_1}
  F2_hx6_2:
    type: hx
    couplings: {model: hx, team: mech0, room: F2_1}
  F2_breaker7_2:
    type: breaker
    couplings: {model: breaker, team: elec0, room: F2_1}
  F2_pump0_3:
    type: pump
    couplings: {model: pump, team: mech1, room: F2_1}
  F2_breaker1_3:
    type: breaker
    couplings: {model: breaker, team: elec1, room: F2_1}
  F2_relay2_3:
    type: relay
    couplings: {model: relay, team: ic1, room: F2_1}
  F2_breaker3_3:
    type: breaker
    couplings: {model: breaker, team: elec1, room: F2_1}
  F2_hx4_3:
    type: hx
    couplings: {model: hx, team: mech1, room: F2_1}
  F2_mov5_3:
    type: mov
    couplings: {model: mov, team: mech1, room: F2_1}
  F2_hx6_3:
    type: hx
    couplings: {model: hx, team: mech1, room: F2_1}
  F2_breaker7_3:
    type: breaker
    couplings: {model: breaker, team: elec1, room: F2_1}
  F3_pump0_0:
    type: pump
    couplings: {model: pump, team: mech0, room: F3_0}
  F3_hx1_0:
    type: hx
    couplings: {model: hx, team: mech0, room: F3_0}
  F3_relay2_0:
    type: relay
    couplings: {model: relay, team: ic0, room: F3_0}
  F3_check3_0:
    type: check
    couplings: {model: check, team: mech0, room: F3_0}
  F3_relay4_0:
    type: relay
    couplings: {model: relay, team: ic0, room: F3_0}
  F3_hx5_0:
    type: hx
    couplings: {model: hx, team: mech0, room: F3_0}
  F3_mov6_0:
    type: mov
    couplings: {model: mov, team: mech0, room: F3_0}
  F3_breaker7_0:
    type: breaker
    couplings: {model: breaker, team: elec0, room: F3_0}
  F3_pump0_1:
    type: pump
    couplings: {model: pump, team: mech1, room: F3_0}
  F3_hx1_1:
    type: hx
    couplings: {model: hx, team: mech1, room: F3_0}
  F3_relay2_1:
    type: relay
    couplings: {model: relay, team: ic1, room: F3_0}
  F3_check3_1:
    type: check
    couplings: {model: check, team: mech1, room: F3_0}
  F3_relay4_1:
    type: relay
    couplings: {model: relay, team: ic1, room: F3_0}
  F3_hx5_1:
    type: hx
    couplings: {model: hx, team: mech1, room: F3_0}
  F3_mov6_1:
    type: mov
    couplings: {model: mov, team: mech1, room: F3_0}
  F3_breaker7_1:
    type: breaker
    couplings: {model: breaker, team: elec1, room: F3_0}
  F3_pump0_2:
    type: pump
    couplings: {model: pump, team: mech0, room: F3_1}
  F3_hx1_2:
    type: hx
    couplings: {model: hx, team: mech0, room: F3_1}
  F3_relay2_2:
    type: relay
    couplings: {model: relay, team: ic0, room: F3_1}
  F3_check3_2:
    type: check
    couplings: {model: check, team: mech0, room: F3_1}
  F3_relay4_2:
    type: relay
    couplings: {model: relay, team: ic0, room: F3_1}
  F3_hx5_2:
    type: hx
    couplings: {model: hx, team: mech0, room: F3_1}
  F3_mov6_2:
    type: mov
    couplings: {model: mov, team: mech0, room: F3_1}
  F3_breaker7_2:
    type: breaker
    couplings: {model: breaker, team: elec0, room: F3_1}
  F3_pump0_3:
    type: pump
    couplings: {model: pump, team: mech1, room: F3_1}
  F3_hx1_3:
    type: hx
    couplings: {model: hx, team: mech1, room: F3_1}
  F3_relay2_3:
    type: relay
    couplings: {model: relay, team: ic1, room: F3_1}
  F3_check3_3:
    type: check
    couplings: {model: check, team: mech1, room: F3_1}
  F3_relay4_3:
    type: relay
    couplings: {model: relay, team: ic1, room: F3_1}
  F3_hx5_3:
    type: hx
    couplings: {model: hx, team: mech1, room: F3_1}
  F3_mov6_3:
    type: mov
    couplings: {model: mov, team: mech1, room: F3_1}
  F3_breaker7_3:
    type: breaker
    couplings: {model: breaker, team: elec1, room: F3_1}
  F4_pump0_0:
    type: pump
    couplings: {model: pump, team: mech0, room: F4_0}
  F4_breaker1_0:
    type: breaker
    couplings: {model: breaker, team: elec0, room: F4_0}
  F4_breaker2_0:
    type: breaker
    couplings: {model: breaker, team: elec0, room: F4_0}
  F4_breaker3_0:
    type: breaker
    couplings: {model: breaker, team: elec0, room: F4_0}
  F4_relay4_0:
    type: relay
    couplings: {model: relay, team: ic0, room: F4_0}
  F4_check5_0:
    type: check
    couplings: {model: check, team: mech0, room: F4_0}
  F4_breaker6_0:
    type: breaker
    couplings: {model: breaker, team: elec0, room: F4_0}
  F4_breaker7_0:
    type: breaker
    couplings: {model: breaker, team: elec0, room: F4_0}
  F4_pump0_1:
    type: pump
    couplings: {model: pump, team: mech1, room: F4_0}
  F4_breaker1_1:
    type: breaker
    couplings: {model: breaker, team: elec1, room: F4_0}
  F4_breaker2_1:
    type: breaker
    couplings: {model: breaker, team: elec1, room: F4_0}
  F4_breaker3_1:
    type: breaker
    couplings: {model: breaker, team: elec1, room: F4_0}
  F4_relay4_1:
    type: relay
    couplings: {model: relay, team: ic1, room: F4_0}
  F4_check5_1:
    type: check
    couplings: {model: check, team: mech1, room: F4_0}
  F4_breaker6_1:
    type: breaker
    couplings: {model: breaker, team: elec1, room: F4_0}
  F4_breaker7_1:
    type: breaker
    couplings: {model: breaker, team: elec1, room: F4_0}
  F4_pump0_2:
    type: pump
    couplings: {model: pump, team: mech0, room: F4_1}
  F4_breaker1_2:
    type: breaker
    couplings: {model: breaker, team: elec0, room: F4_1}
  F4_breaker2_2:
    type: breaker
    couplings: {model: breaker, team: elec0, room: F4_1}
  F4_breaker3_2:
    type: breaker
    couplings: {model: breaker, team: elec0, room: F4_1}
  F4_relay4_2:
    type: relay
    couplings: {model: relay, team: ic0, room: F4_1}
  F4_check5_2:
    type: check
    couplings: {model: check, team: mech0, room: F4_1}
  F4_breaker6_2:
    type: breaker
    couplings: {model: breaker, team: elec0, room: F4_1}
  F4_breaker7_2:
    type: breaker
    couplings: {model: breaker, team: elec0, room: F4_1}
  F4_pump0_3:
    type: pump
    couplings: {model: pump, team: mech1, room: F4_1}
  F4_breaker1_3:
    type: breaker
    couplings: {model: breaker, team: elec1, room: F4_1}
  F4_breaker2_3:
    type: breaker
    couplings: {model: breaker, team: elec1, room: F4_1}
  F4_breaker3_3:
    type: breaker
    couplings: {model: breaker, team: elec1, room: F4_1}
  F4_relay4_3:
    type: relay
    couplings: {model: relay, team: ic1, room: F4_1}
  F4_check5_3:
    type: check
    couplings: {model: check, team: mech1, room: F4_1}
  F4_breaker6_3:
    type: breaker
    couplings: {model: breaker, team: elec1, room: F4_1}
  F4_breaker7_3:
    type: breaker
    couplings: {model: breaker, team: elec1, room: F4_1}
  F5_pump0_0:
    type: pump
    couplings: {model: pump, team: mech0, room: F5_0}
  F5_hx1_0:
    type: hx
    couplings: {model: hx, team: mech0, room: F5_0}
  F5_check2_0:
    type: check
    couplings: {model: check, team: mech0, room: F5_0}
  F5_relay3_0:
    type: relay
    couplings: {model: relay, team: ic0, room: F5_0}
  F5_relay4_0:
    type: relay
    couplings: {model: relay, team: ic0, room: F5_0}
  F5_hx5_0:
    type: hx
    couplings: {model: hx, team: mech0, room: F5_0}
  F5_mov6_0:
    type: mov
    couplings: {model: mov, team: mech0, room: F5_0}
  F5_check7_0:
    type: check
    couplings: {model: check, team: mech0, room: F5_0}
  F5_pump0_1:
    type: pump
    couplings: {model: pump, team: mech1, room: F5_0}
  F5_hx1_1:
    type: hx
    couplings: {model: hx, team: mech1, room: F5_0}
  F5_check2_1:
    type: check
    couplings: {model: check, team: mech1, room: F5_0}
  F5_relay3_1:
    type: relay
    couplings: {model: relay, team: ic1, room: F5_0}
  F5_relay4_1:
    type: relay
    couplings: {model: relay, team: ic1, room: F5_0}
  F5_hx5_1:
    type: hx
    couplings: {model: hx, team: mech1, room: F5_0}
  F5_mov6_1:
    type: mov
    couplings: {model: mov, team: mech1, room: F5_0}
  F5_check7_1:
    type: check
    couplings: {model: check, team: mech1, room: F5_0}
  F5_pump0_2:
    type: pump
    couplings: {model: pump, team: mech0, room: F5_1}
  F5_hx1_2:
    type: hx
    couplings: {model: hx, team: mech0, room: F5_1}
  F5_check2_2:
    type: check
    couplings: {model: check, team: mech0, room: F5_1}
  F5_relay3_2:
    type: relay
    couplings: {model: relay, team: ic0, room: F5_1}
  F5_relay4_2:
    type: relay
    couplings: {model: relay, team: ic0, room: F5_1}
  F5_hx5_2:
    type: hx
    couplings: {model: hx, team: mech0, room: F5_1}
  F5_mov6_2:
    type: mov
    couplings: {model: mov, team: mech0, room: F5_1}
  F5_check7_2:
    type: check
    couplings: {model: check, team: mech0, room: F5_1}
  F5_pump0_3:
    type: pump
    couplings: {model: pump, team: mech1, room: F5_1}
  F5_hx1_3:
    type: hx
    couplings: {model: hx, team: mech1, room: F5_1}
  F5_check2_3:
    type: check
    couplings: {model: check, team: mech1, room: F5_1}
  F5_relay3_3:
    type: relay
    couplings: {model: relay, team: ic1, room: F5_1}
  F5_relay4_3:
    type: relay
    couplings: {model: relay, team: ic1, room: F5_1}
  F5_hx5_3:
    type: hx
    couplings: {model: hx, team: mech1, room: F5_1}
  F5_mov6_3:
    type: mov
    couplings: {model: mov, team: mech1, room: F5_1}
  F5_check7_3:
    type: check
    couplings: {model: check, team: mech1, room: F5_1}
  F6_pump0_0:
    type: pump
    couplings: {model: pump, team: mech0, room: F6_0}
  F6_hx1_0:
    type: hx
    couplings: {model: hx, team: mech0, room: F6_0}
  F6_breaker2_0:
    type: breaker
    couplings: {model: breaker, team: elec0, room: F6_0}
  F6_hx3_0:
    type: hx
    couplings: {model: hx, team: mech0, room: F6_0}
  F6_relay4_0:
    type: relay
    couplings: {model: relay, team: ic0, room: F6_0}
  F6_hx5_0:
    type: hx
    couplings: {model: hx, team: mech0, room: F6_0}
  F6_relay6_0:
    type: relay
    couplings: {model: relay, team: ic0, room: F6_0}
  F6_breaker7_0:
    type: breaker
    couplings: {model: breaker, team: elec0, room: F6_0}
  F6_pump0_1:
    type: pump
    couplings: {model: pump, team: mech1, room: F6_0}
  F6_hx1_1:
    type: hx
    couplings: {model: hx, team: mech1, room: F6_0}
  F6_breaker2_1:
    type: breaker
    couplings: {model: breaker, team: elec1, room: F6_0}
  F6_hx3_1:
    type: hx
    couplings: {model: hx, team: mech1, room: F6_0}
  F6_relay4_1:
    type: relay
    couplings: {model: relay, team: ic1, room: F6_0}
  F6_hx5_1:
    type: hx
    couplings: {model: hx, team: mech1, room: F6_0}
  F6_relay6_1:
    type: relay
    couplings: {model: relay, team: ic1, room: F6_0}
  F6_breaker7_1:
    type: breaker
    couplings: {model: breaker, team: elec1, room: F6_0}
  F6_pump0_2:
    type: pump
    couplings: {model: pump, team: mech0, room: F6_1}
  F6_hx1_2:
    type: hx
    couplings: {model: hx, team: mech0, room: F6_1}
  F6_breaker2_2:
    type: breaker
    couplings: {model: breaker, team: elec0, room: F6_1}
  F6_hx3_2:
    type: hx
    couplings: {model: hx, team: mech0, room: F6_1}
  F6_relay4_2:
    type: relay
    couplings: {model: relay, team: ic0, room: F6_1}
  F6_hx5_2:
    type: hx
    couplings: {model: hx, team: mech0, room: F6_1}
  F6_relay6_2:
    type: relay
    couplings: {model: relay, team: ic0, room: F6_1}
  F6_breaker7_2:
    type: breaker
    couplings: {model: breaker, team: elec0, room: F6_1}
  F6_pump0_3:
    type: pump
    couplings: {model: pump, team: mech1, room: F6_1}
  F6_hx1_3:
    type: hx
    couplings: {model: hx, team: mech1, room: F6_1}
  F6_breaker2_3:
    type: breaker
    couplings: {model: breaker, team: elec1, room: F6_1}
  F6_hx3_3:
    type: hx
    couplings: {model: hx, team: mech1, room: F6_1}
  F6_relay4_3:
    type: relay
    couplings: {model: relay, team: ic1, room: F6_1}
  F6_hx5_3:
    type: hx
    couplings: {model: hx, team: mech1, room: F6_1}
  F6_relay6_3:
    type: relay
    couplings: {model: relay, team: ic1, room: F6_1}
  F6_breaker7_3:
    type: breaker
    couplings: {model: breaker, team: elec1, room: F6_1}
  F7_pump0_0:
    type: pump
    couplings: {model: pump, team: mech0, room: F7_0}
  F7_hx1_0:
    type: hx
    couplings: {model: hx, team: mech0, room: F7_0}
  F7_check2_0:
    type: check
    couplings: {model: check, team: mech0, room: F7_0}
  F7_hx3_0:
    type: hx
    couplings: {model: hx, team: mech0, room: F7_0}
  F7_check4_0:
    type: check
    couplings: {model: check, team: mech0, room: F7_0}
  F7_mov5_0:
    type: mov
    couplings: {model: mov, team: mech0, room: F7_0}
  F7_mov6_0:
    type: mov
    couplings: {model: mov, team: mech0, room: F7_0}
  F7_breaker7_0:
    type: breaker
    couplings: {model: breaker, team: elec0, room: F7_0}
  F7_pump0_1:
    type: pump
    couplings: {model: pump, team: mech1, room: F7_0}
  F7_hx1_1:
    type: hx
    couplings: {model: hx, team: mech1, room: F7_0}
  F7_check2_1:
    type: check
    couplings: {model: check, team: mech1, room: F7_0}
  F7_hx3_1:
    type: hx
    couplings: {model: hx, team: mech1, room: F7_0}
  F7_check4_1:
    type: check
    couplings: {model: check, team: mech1, room: F7_0}
  F7_mov5_1:
    type: mov
    couplings: {model: mov, team: mech1, room: F7_0}
  F7_mov6_1:
    type: mov
    couplings: {model: mov, team: mech1, room: F7_0}
  F7_breaker7_1:
    type: breaker
    couplings: {model: breaker, team: elec1, room: F7_0}
  F7_pump0_2:
    type: pump
    couplings: {model: pump, team: mech0, room: F7_1}
  F7_hx1_2:
    type: hx
    couplings: {model: hx, team: mech0, room: F7_1}
  F7_check2_2:
    type: check
    couplings: {model: check, team: mech0, room: F7_1}
  F7_hx3_2:
    type: hx
    couplings: {model: hx, team: mech0, room: F7_1}
  F7_check4_2:
    type: check
    couplings: {model: check, team: mech0, room: F7_1}
  F7_mov5_2:
    type: mov
    couplings: {model: mov, team: mech0, room: F7_1}
  F7_mov6_2:
    type: mov
    couplings: {model: mov, team: mech0, room: F7_1}
  F7_breaker7_2:
    type: breaker
    couplings: {model: breaker, team: elec0, room: F7_1}
  F7_pump0_3:
    type: pump
    couplings: {model: pump, team: mech1, room: F7_1}
  F7_hx1_3:
    type: hx
    couplings: {model: hx, team: mech1, room: F7_1}
  F7_check2_3:
    type: check
    couplings: {model: check, team: mech1, room: F7_1}
  F7_hx3_3:
    type: hx
    couplings: {model: hx, team: mech1, room: F7_1}
  F7_check4_3:
    type: check
    couplings: {model: check, team: mech1, room: F7_1}
  F7_mov5_3:
    type: mov
    couplings: {model: mov, team: mech1, room: F7_1}
  F7_mov6_3:
    type: mov
    couplings: {model: mov, team: mech1, room: F7_1}
  F7_breaker7_3:
    type: breaker
    couplings: {model: breaker, team: elec1, room: F7_1}
  F8_pump0_0:
    type: pump
    couplings: {model: pump, team: mech0, room: F8_0}
  F8_mov1_0:
    type: mov
    couplings: {model: mov, team: mech0, room: F8_0}
  F8_breaker2_0:
    type: breaker
    couplings: {model: breaker, team: elec0, room: F8_0}
  F8_relay3_0:
    type: relay
    couplings: {model: relay, team: ic0, room: F8_0}
  F8_relay4_0:
    type: relay
    couplings: {model: relay, team: ic0, room: F8_0}
  F8_relay5_0:
    type: relay
    couplings: {model: relay, team: ic0, room: F8_0}
  F8_relay6_0:
    type: relay
    couplings: {model: relay, team: ic0, room: F8_0}
  F8_relay7_0:
    type: relay
    couplings: {model: relay, team: ic0, room: F8_0}
  F8_pump0_1:
    type: pump
    couplings: {model: pump, team: mech1, room: F8_0}
  F8_mov1_1:
    type: mov
    couplings: {model: mov, team: mech1, room: F8_0}
  F8_breaker2_1:
    type: breaker
    couplings: {model: breaker, team: elec1, room: F8_0}
  F8_relay3_1:
    type: relay
    couplings: {model: relay, team: ic1, room: F8_0}
  F8_relay4_1:
    type: relay
    couplings: {model: relay, team: ic1, room: F8_0}
  F8_relay5_1:
    type: relay
    couplings: {model: relay, team: ic1, room: F8_0}
  F8_relay6_1:
    type: relay
    couplings: {model: relay, team: ic1, room: F8_0}
  F8_relay7_1:
    type: relay
    couplings: {model: relay, team: ic1, room: F8_0}
  F8_pump0_2:
    type: pump
    couplings: {model: pump, team: mech0, room: F8_1}
  F8_mov1_2:
    type: mov
    couplings: {model: mov, team: mech0, room: F8_1}
  F8_breaker2_2:
    type: breaker
    couplings: {model: breaker, team: elec0, room: F8_1}
  F8_relay3_2:
    type: relay
    couplings: {model: relay, team: ic0, room: F8_1}
  F8_relay4_2:
    type: relay
    couplings: {model: relay, team: ic0, room: F8_1}
  F8_relay5_2:
    type: relay
    couplings: {model: relay, team: ic0, room: F8_1}
  F8_relay6_2:
    type: relay
    couplings: {model: relay, team: ic0, room: F8_1}
  F8_relay7_2:
    type: relay
    couplings: {model: relay, team: ic0, room: F8_1}
  F8_pump0_3:
    type: pump
    couplings: {model: pump, team: mech1, room: F8_1}
  F8_mov1_3:
    type: mov
    couplings: {model: mov, team: mech1, room: F8_1}
  F8_breaker2_3:
    type: breaker
    couplings: {model: breaker, team: elec1, room: F8_1}
  F8_relay3_3:
    type: relay
    couplings: {model: relay, team: ic1, room: F8_1}
  F8_relay4_3:
    type: relay
    couplings: {model: relay, team: ic1, room: F8_1}
  F8_relay5_3:
    type: relay
    couplings: {model: relay, team: ic1, room: F8_1}
  F8_relay6_3:
    type: relay
    couplings: {model: relay, team: ic1, room: F8_1}
  F8_relay7_3:
    type: relay
    couplings: {model: relay, team: ic1, room: F8_1}
gates:
  DC_T0: {or: [DC_battery0_0, DC_breaker1_0, DC_relay2_0, DC_battery3_0, DC_breaker4_0, DC_relay5_0, DC_battery6_0, DC_breaker7_0]}
  DC_T1: {or: [DC_battery0_1, DC_breaker1_1, DC_relay2_1, DC_battery3_1, DC_breaker4_1, DC_relay5_1, DC_battery6_1, DC_breaker7_1]}
  DC_T2: {or: [DC_battery0_2, DC_breaker1_2, DC_relay2_2, DC_battery3_2, DC_breaker4_2, DC_relay5_2, DC_battery6_2, DC_breaker7_2]}
  DC_T3: {or: [DC_battery0_3, DC_breaker1_3, DC_relay2_3, DC_battery3_3, DC_breaker4_3, DC_relay5_3, DC_battery6_3, DC_breaker7_3]}
  AC_T0: {or: [AC_edg0_0, AC_breaker1_0, AC_relay2_0, AC_edg3_0, AC_breaker4_0, AC_relay5_0, AC_edg6_0, AC_breaker7_0, DC_T0]}
  AC_T1: {or: [AC_edg0_1, AC_breaker1_1, AC_relay2_1, AC_edg3_1, AC_breaker4_1, AC_relay5_1, AC_edg6_1, AC_breaker7_1, DC_T1]}
  AC_T2: {or: [AC_edg0_2, AC_breaker1_2, AC_relay2_2, AC_edg3_2, AC_breaker4_2, AC_relay5_2, AC_edg6_2, AC_breaker7_2, DC_T2]}
  AC_T3: {or: [AC_edg0_3, AC_breaker1_3, AC_relay2_3, AC_edg3_3, AC_breaker4_3, AC_relay5_3, AC_edg6_3, AC_breaker7_3, DC_T3]}
  SW_T0: {or: [SW_pump0_0, SW_mov1_0, SW_check2_0, SW_hx3_0, SW_pump4_0, SW_mov5_0, SW_check6_0, SW_hx7_0, AC_T0]}
  SW_T1: {or: [SW_pump0_1, SW_mov1_1, SW_check2_1, SW_hx3_1, SW_pump4_1, SW_mov5_1, SW_check6_1, SW_hx7_1, AC_T1]}
  SW_T2: {or: [SW_pump0_2, SW_mov1_2, SW_check2_2, SW_hx3_2, SW_pump4_2, SW_mov5_2, SW_check6_2, SW_hx7_2, AC_T2]}
  SW_T3: {or: [SW_pump0_3, SW_mov1_3, SW_check2_3, SW_hx3_3, SW_pump4_3, SW_mov5_3, SW_check6_3, SW_hx7_3, AC_T3]}
  F0_T0: {or: [F0_pump0_0, F0_relay1_0, F0_breaker2_0, F0_hx3_0, F0_check4_0, F0_hx5_0, F0_hx6_0, F0_breaker7_0, AC_T0]}
  F0_T1: {or: [F0_pump0_1, F0_relay1_1, F0_breaker2_1, F0_hx3_1, F0_check4_1, F0_hx5_1, F0_hx6_1, F0_breaker7_1, AC_T1]}
  F0_T2: {or: [F0_pump0_2, F0_relay1_2, F0_breaker2_2, F0_hx3_2, F0_check4_2, F0_hx5_2, F0_hx6_2, F0_breaker7_2, AC_T2]}
  F0_T3: {or: [F0_pump0_3, F0_relay1_3, F0_breaker2_3, F0_hx3_3, F0_check4_3, F0_hx5_3, F0_hx6_3, F0_breaker7_3, AC_T3]}
  F0: {atleast: 4, of: [F0_T0, F0_T1, F0_T2, F0_T3]}
  F1_T0: {or: [F1_pump0_0, F1_check1_0, F1_relay2_0, F1_check3_0, F1_mov4_0, F1_mov5_0, F1_mov6_0, F1_breaker7_0, SW_T0]}
  F1_T1: {or: [F1_pump0_1, F1_check1_1, F1_relay2_1, F1_check3_1, F1_mov4_1, F1_mov5_1, F1_mov6_1, F1_breaker7_1, SW_T1]}
  F1_T2: {or: [F1_pump0_2, F1_check1_2, F1_relay2_2, F1_check3_2, F1_mov4_2, F1_mov5_2, F1_mov6_2, F1_breaker7_2, SW_T2]}
  F1_T3: {or: [F1_pump0_3, F1_check1_3, F1_relay2_3, F1_check3_3, F1_mov4_3, F1_mov5_3, F1_mov6_3, F1_breaker7_3, SW_T3]}
  F1: {atleast: 3, of: [F1_T0, F1_T1, F1_T2, F1_T3]}
  F2_T0: {or: [F2_pump0_0, F2_breaker1_0, F2_relay2_0, F2_breaker3_0, F2_hx4_0, F2_mov5_0, F2_hx6_0, F2_breaker7_0, SW_T0]}
  F2_T1: {or: [F2_pump0_1, F2_breaker1_1, F2_relay2_1, F2_breaker3_1, F2_hx4_1, F2_mov5_1, F2_hx6_1, F2_breaker7_1, SW_T1]}
  F2_T2: {or: [F2_pump0_2, F2_breaker1_2, F2_relay2_2, F2_breaker3_2, F2_hx4_2, F2_mov5_2, F2_hx6_2, F2_breaker7_2, SW_T2]}
  F2_T3: {or: [F2_pump0_3, F2_breaker1_3, F2_relay2_3, F2_breaker3_3, F2_hx4_3, F2_mov5_3, F2_hx6_3, F2_breaker7_3, SW_T3]}
  F2: {atleast: 4, of: [F2_T0, F2_T1, F2_T2, F2_T3]}
  F3_T0: {or: [F3_pump0_0, F3_hx1_0, F3_relay2_0, F3_check3_0, F3_relay4_0, F3_hx5_0, F3_mov6_0, F3_breaker7_0, DC_T0]}
  F3_T1: {or: [F3_pump0_1, F3_hx1_1, F3_relay2_1, F3_check3_1, F3_relay4_1, F3_hx5_1, F3_mov6_1, F3_breaker7_1, DC_T1]}
  F3_T2: {or: [F3_pump0_2, F3_hx1_2, F3_relay2_2, F3_check3_2, F3_relay4_2, F3_hx5_2, F3_mov6_2, F3_breaker7_2, DC_T2]}
  F3_T3: {or: [F3_pump0_3, F3_hx1_3, F3_relay2_3, F3_check3_3, F3_relay4_3, F3_hx5_3, F3_mov6_3, F3_breaker7_3, DC_T3]}
  F3: {atleast: 4, of: [F3_T0, F3_T1, F3_T2, F3_T3]}
  F4_T0: {or: [F4_pump0_0, F4_breaker1_0, F4_breaker2_0, F4_breaker3_0, F4_relay4_0, F4_check5_0, F4_breaker6_0, F4_breaker7_0,
      SW_T0]}
  F4_T1: {or: [F4_pump0_1, F4_breaker1_1, F4_breaker2_1, F4_breaker3_1, F4_relay4_1, F4_check5_1, F4_breaker6_1, F4_breaker7_1,
      SW_T1]}
  F4_T2: {or: [F4_pump0_2, F4_breaker1_2, F4_breaker2_2, F4_breaker3_2, F4_relay4_2, F4_check5_2, F4_breaker6_2, F4_breaker7_2,
      SW_T2]}
  F4_T3: {or: [F4_pump0_3, F4_breaker1_3, F4_breaker2_3, F4_breaker3_3, F4_relay4_3, F4_check5_3, F4_breaker6_3, F4_breaker7_3,
      SW_T3]}
  F4: {atleast: 3, of: [F4_T0, F4_T1, F4_T2, F4_T3]}
  F5_T0: {or: [F5_pump0_0, F5_hx1_0, F5_check2_0, F5_relay3_0, F5_relay4_0, F5_hx5_0, F5_mov6_0, F5_check7_0, DC_T0]}
  F5_T1: {or: [F5_pump0_1, F5_hx1_1, F5_check2_1, F5_relay3_1, F5_relay4_1, F5_hx5_1, F5_mov6_1, F5_check7_1, DC_T1]}
  F5_T2: {or: [F5_pump0_2, F5_hx1_2, F5_check2_2, F5_relay3_2, F5_relay4_2, F5_hx5_2, F5_mov6_2, F5_check7_2, DC_T2]}
  F5_T3: {or: [F5_pump0_3, F5_hx1_3, F5_check2_3, F5_relay3_3, F5_relay4_3, F5_hx5_3, F5_mov6_3, F5_check7_3, DC_T3]}
  F5: {atleast: 3, of: [F5_T0, F5_T1, F5_T2, F5_T3]}
  F6_T0: {or: [F6_pump0_0, F6_hx1_0, F6_breaker2_0, F6_hx3_0, F6_relay4_0, F6_hx5_0, F6_relay6_0, F6_breaker7_0, AC_T0]}
  F6_T1: {or: [F6_pump0_1, F6_hx1_1, F6_breaker2_1, F6_hx3_1, F6_relay4_1, F6_hx5_1, F6_relay6_1, F6_breaker7_1, AC_T1]}
  F6_T2: {or: [F6_pump0_2, F6_hx1_2, F6_breaker2_2, F6_hx3_2, F6_relay4_2, F6_hx5_2, F6_relay6_2, F6_breaker7_2, AC_T2]}
  F6_T3: {or: [F6_pump0_3, F6_hx1_3, F6_breaker2_3, F6_hx3_3, F6_relay4_3, F6_hx5_3, F6_relay6_3, F6_breaker7_3, AC_T3]}
  F6: {atleast: 4, of: [F6_T0, F6_T1, F6_T2, F6_T3]}
  F7_T0: {or: [F7_pump0_0, F7_hx1_0, F7_check2_0, F7_hx3_0, F7_check4_0, F7_mov5_0, F7_mov6_0, F7_breaker7_0, AC_T0]}
  F7_T1: {or: [F7_pump0_1, F7_hx1_1, F7_check2_1, F7_hx3_1, F7_check4_1, F7_mov5_1, F7_mov6_1, F7_breaker7_1, AC_T1]}
  F7_T2: {or: [F7_pump0_2, F7_hx1_2, F7_check2_2, F7_hx3_2, F7_check4_2, F7_mov5_2, F7_mov6_2, F7_breaker7_2, AC_T2]}
  F7_T3: {or: [F7_pump0_3, F7_hx1_3, F7_check2_3, F7_hx3_3, F7_check4_3, F7_mov5_3, F7_mov6_3, F7_breaker7_3, AC_T3]}
  F7: {atleast: 4, of: [F7_T0, F7_T1, F7_T2, F7_T3]}
  F8_T0: {or: [F8_pump0_0, F8_mov1_0, F8_breaker2_0, F8_relay3_0, F8_relay4_0, F8_relay5_0, F8_relay6_0, F8_relay7_0, DC_T0]}
  F8_T1: {or: [F8_pump0_1, F8_mov1_1, F8_breaker2_1, F8_relay3_1, F8_relay4_1, F8_relay5_1, F8_relay6_1, F8_relay7_1, DC_T1]}
  F8_T2: {or: [F8_pump0_2, F8_mov1_2, F8_breaker2_2, F8_relay3_2, F8_relay4_2, F8_relay5_2, F8_relay6_2, F8_relay7_2, DC_T2]}
  F8_T3: {or: [F8_pump0_3, F8_mov1_3, F8_breaker2_3, F8_relay3_3, F8_relay4_3, F8_relay5_3, F8_relay6_3, F8_relay7_3, DC_T3]}
  F8: {atleast: 4, of: [F8_T0, F8_T1, F8_T2, F8_T3]}
  S0: {and: [F0, F1]}
  S1: {and: [F1, F2]}
  S2: {and: [F2, F3]}
  S3: {and: [F3, F4]}
  S4: {and: [F4, F5]}
  S5: {and: [F5, F6]}
  S6: {and: [F6, F7]}
  S7: {and: [F7, F8]}
  S8: {and: [F8, F0]}
  damage: {or: [S0, S1, S2, S3, S4, S5, S6, S7, S8]}
top: damage
