\ Four items and two kinds of value. knapsack.proof is the certificate of its front.
Maximize
 use: 5 tent + 4 stove + 3 rope + 1 book
 joy: 1 tent + 2 stove + 4 rope + 6 book
Subject To
 weight: 4 tent + 3 stove + 2 rope + 3 book <= 7
Binaries
 tent stove rope book
End
