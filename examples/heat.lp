\ Problem name: heat
\ A town chooses how many gigawatt-hours of heat a year come from each source. No column is integer.

Minimize
 \ Thousands a year
 cost:      40 gas + 70 wood + 90 pumps + 110 solar
 \ Tonnes a year
 emissions: 200 gas + 30 wood + 60 pumps + 10 solar
 \ Hectares
 land:      20 wood + 1 pumps + 4 solar

Subject To
 demand: gas + wood + pumps + solar = 100

Bounds
 wood <= 40
 pumps <= 70
 solar <= 20
End
