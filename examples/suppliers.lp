\ Problem name: suppliers
\ A factory buys 12 lots of steel. Each column counts the lots from one source.
\ The cheap sources are dirty or unreliable, so what is a fair compromise?

Minimize
 \ Thousands
 cost:      21 overseas + 24 spot + 27 regional + 33 recycled + 38 local
 \ Tonnes of carbon dioxide
 emissions: 46 overseas + 31 spot + 37 regional + 9 recycled + 17 local
 \ Days of delay to expect
 risk:      6 overseas + 9 spot + 3 regional + 7 recycled + local

Subject To
 demand: overseas + spot + regional + recycled + local = 12
 \ At least this many lots must come with a certificate of origin
 traced: regional + recycled + local >= 5

Bounds
 overseas <= 5
 spot <= 3
 regional <= 5
 recycled <= 4
 local <= 4

Generals
 overseas spot regional recycled local
End
