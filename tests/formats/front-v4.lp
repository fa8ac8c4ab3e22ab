Minimize multi-objectives
 cost:
  3 coal + 5 gas + 9 wind + 14 solar + 2 lease + 4 hydro + 4 river
 emissions:
  9 coal + 4 gas + 0.5 solar + hydro + river
Subject To
 day: coal + gas + 0.4 wind + 0.9 solar + hydro + river >= 100
 night: coal + gas + 0.7 wind + hydro + river - spill = 60
 ramp: coal - 2 gas <= 30
 area: land - 2 wind - 3 solar = 0
 rent: land - 5 lease <= 40
Bounds
 gas <= 50
 wind <= 120
 hydro <= 7
 river <= 4
 lease <= 90
End
