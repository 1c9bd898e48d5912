# bl2go edges: 0 x 3 integer
