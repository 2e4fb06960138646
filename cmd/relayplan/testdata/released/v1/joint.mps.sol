Optimal - objective value 4.75000000
      0 n_s0k0                     0                     1.5
      1 n_s0k1                     1                    3.25
      2 n_s1k0                     1                     1.5
      3 n_s1k1                     0                    3.25
      4 a_t0_s1k0                  1                       0
      5 a_t0_s1k1                  0                       0
      6 p_s0k0_s0                  0                       0
      7 p_s0k0_s1                  0                       0
      8 p_s0k1_base                1                       0
      9 p_s1k0_s0                  1                       0
     10 p_s1k0_s1                  0                       0
     11 p_s1k1_s0                  0                       0
     12 p_s1k1_s1                  0                       0
