# bl2go edges: 5 x 5 integer
0 1
1 2
2 0
4 4
