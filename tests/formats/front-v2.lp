Minimize
 cost: 21 x + 27 y + 33 z + 24 w
 emissions: 46 x + 37 y + 9 z + 31 w
 risk: 6 x + 3 y + 7 z + 9 w
Subject To
 demand: x + y + z + w = 4
Generals
 x y z w
End
