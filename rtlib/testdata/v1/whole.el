# bl2go edges: 3 x 1 float
0 0 2.0
2 0 3.0
