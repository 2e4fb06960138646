Optimal - objective value 2.00000000
      0 n_s0                      1                       1
      1 n_s1                      1                       1
      2 n_s2                      0                       1
      3 n_s3                      0                       1
      4 f_e0_e1                   0                       0
      5 f_e0_s0                 0.6                       0
      6 f_e0_s2                   0                       0
      7 f_e1_e0                   0                       0
      8 f_e1_s1                 0.7                       0
      9 f_e1_s2                   0                       0
     10 f_e1_s3                   0                       0
     11 f_s0_base               0.6                       0
     12 f_s1_base               0.7                       0
     13 f_s2_base                 0                       0
     14 f_s3_base                 0                       0
