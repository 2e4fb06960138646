Optimal - objective value 3.00000000
      0 n_s0                      1                       3
      1 a_t0_s0                   1                       0
      2 a_t1_s0                   1                       0
      3 p_e0_base                 1                       0
      4 p_s0_base                 2                       0
