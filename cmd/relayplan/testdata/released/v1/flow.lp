Minimize
 obj: + n_s0 + n_s1 + n_s2 + n_s3 + 0 f_e0_e1 + 0 f_e0_s0 + 0 f_e0_s2 + 0 f_e1_e0
 + 0 f_e1_s1 + 0 f_e1_s2 + 0 f_e1_s3 + 0 f_s0_base + 0 f_s1_base + 0 f_s2_base + 0 f_s3_base
Subject To
 fbalance_e0: + f_e0_e1 + f_e0_s0 + f_e0_s2 - f_e1_e0 = 0.6
 flimit_e0: + f_e0_e1 + f_e0_s0 + f_e0_s2 <= 1
 fbalance_e1: + f_e1_e0 + f_e1_s1 + f_e1_s2 + f_e1_s3 - f_e0_e1 = 0.7
 flimit_e1: + f_e1_e0 + f_e1_s1 + f_e1_s2 + f_e1_s3 <= 1
 fbalance_s0: + f_s0_base - f_e0_s0 = 0
 flimit_s0: + f_s0_base - n_s0 <= 0
 fbalance_s1: + f_s1_base - f_e1_s1 = 0
 flimit_s1: + f_s1_base - n_s1 <= 0
 fbalance_s2: + f_s2_base - f_e0_s2 - f_e1_s2 = 0
 flimit_s2: + f_s2_base - n_s2 <= 0
 fbalance_s3: + f_s3_base - f_e1_s3 = 0
 flimit_s3: + f_s3_base - n_s3 <= 0
Bounds
 0 <= n_s0 <= 2
 0 <= n_s1 <= 2
 0 <= n_s2 <= 2
 0 <= n_s3 <= 2
 f_e0_e1 >= 0
 f_e0_s0 >= 0
 f_e0_s2 >= 0
 f_e1_e0 >= 0
 f_e1_s1 >= 0
 f_e1_s2 >= 0
 f_e1_s3 >= 0
 f_s0_base >= 0
 f_s1_base >= 0
 f_s2_base >= 0
 f_s3_base >= 0
Generals
 n_s0 n_s1 n_s2 n_s3
End
