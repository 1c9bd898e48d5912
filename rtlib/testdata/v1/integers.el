# bl2go edges: 2 x 3 integer
0 1 9223372036854775807
1 0 -3
