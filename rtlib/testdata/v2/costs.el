# bl2go edges: 2 x 2 float
0 1 0.0
1 0 2.0
