# bl2go edges: 3 x 3 float
0 0 0.1
0 2 inf
1 1 2.0
1 2 -1e-300
2 2 nan
