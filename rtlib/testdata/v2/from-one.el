# bl2go edges: 4 x 4 integer
1 2
2 3
3 1
