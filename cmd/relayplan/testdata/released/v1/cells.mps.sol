Optimal - objective value 2.00000000
      0 n_c0                   2                       1
