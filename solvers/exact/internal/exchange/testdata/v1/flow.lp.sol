Optimal - objective value 2.00000000
      0 n_s0                       1                       1
      1 n_s1                       1                       1
     13 f_e0_s0                  0.2                       0
     17 f_e1_s1                    1                       0
     24 f_e2_e1                  0.4                       0
     32 f_s0_e1                  0.2                       0
     38 f_s1_base                  1                       0
