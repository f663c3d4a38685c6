# A pump was failed for 14 days, and a diesel was out for two of them. The event is illustrative.
name: Pump A failed for two weeks
failed: [PUMP-A]
periods:
  - {name: Pump alone, duration: 9d}
  - {name: Diesel B out too, out_of_service: [DG-B], duration: 2d}
  - {name: Until the repair, duration: 3d}
