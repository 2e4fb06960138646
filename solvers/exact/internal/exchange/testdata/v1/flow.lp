Minimize
 obj: + n_s0 + n_s1 + n_s2 + n_s3 + n_s4 + n_s5 + n_s6 + n_s7 + n_s8 + n_s9 + n_s10
 + n_s11 + n_s12 + 0 f_e0_s0 + 0 f_e0_s6 + 0 f_e1_e2 + 0 f_e1_s0 + 0 f_e1_s1 + 0 f_e1_s2
 + 0 f_e1_s4 + 0 f_e1_s7 + 0 f_e1_s8 + 0 f_e1_s10 + 0 f_e1_s11 + 0 f_e2_e1 + 0 f_e2_s0
 + 0 f_e2_s2 + 0 f_e2_s4 + 0 f_e2_s6 + 0 f_e2_s7 + 0 f_e2_s10 + 0 f_s0_e0 + 0 f_s0_e1
 + 0 f_s0_e2 + 0 f_s0_s2 + 0 f_s0_s6 + 0 f_s0_s7 + 0 f_s0_s10 + 0 f_s1_base + 0 f_s2_e1
 + 0 f_s2_e2 + 0 f_s2_s0 + 0 f_s2_s1 + 0 f_s2_s3 + 0 f_s2_s4 + 0 f_s2_s7 + 0 f_s2_s8
 + 0 f_s2_s10 + 0 f_s2_s11 + 0 f_s3_base + 0 f_s4_e1 + 0 f_s4_e2 + 0 f_s4_s1 + 0 f_s4_s2
 + 0 f_s4_s3 + 0 f_s4_s5 + 0 f_s4_s7 + 0 f_s4_s8 + 0 f_s4_s10 + 0 f_s4_s11 + 0 f_s5_base
 + 0 f_s6_e0 + 0 f_s6_e2 + 0 f_s6_s0 + 0 f_s6_s7 + 0 f_s6_s10 + 0 f_s7_e1 + 0 f_s7_e2
 + 0 f_s7_s0 + 0 f_s7_s2 + 0 f_s7_s4 + 0 f_s7_s6 + 0 f_s7_s8 + 0 f_s7_s10 + 0 f_s7_s11
 + 0 f_s8_e1 + 0 f_s8_s1 + 0 f_s8_s2 + 0 f_s8_s3 + 0 f_s8_s4 + 0 f_s8_s5 + 0 f_s8_s7
 + 0 f_s8_s9 + 0 f_s8_s11 + 0 f_s8_s12 + 0 f_s9_base + 0 f_s10_e1 + 0 f_s10_e2 + 0 f_s10_s0
 + 0 f_s10_s2 + 0 f_s10_s4 + 0 f_s10_s6 + 0 f_s10_s7 + 0 f_s10_s11 + 0 f_s11_e1 + 0 f_s11_s1
 + 0 f_s11_s2 + 0 f_s11_s3 + 0 f_s11_s4 + 0 f_s11_s5 + 0 f_s11_s7 + 0 f_s11_s8 + 0 f_s11_s10
 + 0 f_s11_s12 + 0 f_s12_base
Subject To
 fbalance_e0: + f_e0_s0 + f_e0_s6 - f_s0_e0 - f_s6_e0 = 0.2
 flimit_e0: + f_e0_s0 + f_e0_s6 <= 1
 fbalance_e1: + f_e1_e2 + f_e1_s0 + f_e1_s1 + f_e1_s2 + f_e1_s4 + f_e1_s7 + f_e1_s8
 + f_e1_s10 + f_e1_s11 - f_e2_e1 - f_s0_e1 - f_s2_e1 - f_s4_e1 - f_s7_e1 - f_s8_e1
 - f_s10_e1 - f_s11_e1 = 0.4
 flimit_e1: + f_e1_e2 + f_e1_s0 + f_e1_s1 + f_e1_s2 + f_e1_s4 + f_e1_s7 + f_e1_s8
 + f_e1_s10 + f_e1_s11 <= 1
 fbalance_e2: + f_e2_e1 + f_e2_s0 + f_e2_s2 + f_e2_s4 + f_e2_s6 + f_e2_s7 + f_e2_s10
 - f_e1_e2 - f_s0_e2 - f_s2_e2 - f_s4_e2 - f_s6_e2 - f_s7_e2 - f_s10_e2 = 0.4
 flimit_e2: + f_e2_e1 + f_e2_s0 + f_e2_s2 + f_e2_s4 + f_e2_s6 + f_e2_s7 + f_e2_s10 <= 1
 fbalance_s0: + f_s0_e0 + f_s0_e1 + f_s0_e2 + f_s0_s2 + f_s0_s6 + f_s0_s7 + f_s0_s10
 - f_e0_s0 - f_e1_s0 - f_e2_s0 - f_s2_s0 - f_s6_s0 - f_s7_s0 - f_s10_s0 = 0
 flimit_s0: + f_s0_e0 + f_s0_e1 + f_s0_e2 + f_s0_s2 + f_s0_s6 + f_s0_s7 + f_s0_s10
 - n_s0 <= 0
 fbalance_s1: + f_s1_base - f_e1_s1 - f_s2_s1 - f_s4_s1 - f_s8_s1 - f_s11_s1 = 0
 flimit_s1: + f_s1_base - n_s1 <= 0
 fbalance_s2: + f_s2_e1 + f_s2_e2 + f_s2_s0 + f_s2_s1 + f_s2_s3 + f_s2_s4 + f_s2_s7
 + f_s2_s8 + f_s2_s10 + f_s2_s11 - f_e1_s2 - f_e2_s2 - f_s0_s2 - f_s4_s2 - f_s7_s2
 - f_s8_s2 - f_s10_s2 - f_s11_s2 = 0
 flimit_s2: + f_s2_e1 + f_s2_e2 + f_s2_s0 + f_s2_s1 + f_s2_s3 + f_s2_s4 + f_s2_s7
 + f_s2_s8 + f_s2_s10 + f_s2_s11 - n_s2 <= 0
 fbalance_s3: + f_s3_base - f_s2_s3 - f_s4_s3 - f_s8_s3 - f_s11_s3 = 0
 flimit_s3: + f_s3_base - n_s3 <= 0
 fbalance_s4: + f_s4_e1 + f_s4_e2 + f_s4_s1 + f_s4_s2 + f_s4_s3 + f_s4_s5 + f_s4_s7
 + f_s4_s8 + f_s4_s10 + f_s4_s11 - f_e1_s4 - f_e2_s4 - f_s2_s4 - f_s7_s4 - f_s8_s4
 - f_s10_s4 - f_s11_s4 = 0
 flimit_s4: + f_s4_e1 + f_s4_e2 + f_s4_s1 + f_s4_s2 + f_s4_s3 + f_s4_s5 + f_s4_s7
 + f_s4_s8 + f_s4_s10 + f_s4_s11 - n_s4 <= 0
 fbalance_s5: + f_s5_base - f_s4_s5 - f_s8_s5 - f_s11_s5 = 0
 flimit_s5: + f_s5_base - n_s5 <= 0
 fbalance_s6: + f_s6_e0 + f_s6_e2 + f_s6_s0 + f_s6_s7 + f_s6_s10 - f_e0_s6 - f_e2_s6
 - f_s0_s6 - f_s7_s6 - f_s10_s6 = 0
 flimit_s6: + f_s6_e0 + f_s6_e2 + f_s6_s0 + f_s6_s7 + f_s6_s10 - n_s6 <= 0
 fbalance_s7: + f_s7_e1 + f_s7_e2 + f_s7_s0 + f_s7_s2 + f_s7_s4 + f_s7_s6 + f_s7_s8
 + f_s7_s10 + f_s7_s11 - f_e1_s7 - f_e2_s7 - f_s0_s7 - f_s2_s7 - f_s4_s7 - f_s6_s7
 - f_s8_s7 - f_s10_s7 - f_s11_s7 = 0
 flimit_s7: + f_s7_e1 + f_s7_e2 + f_s7_s0 + f_s7_s2 + f_s7_s4 + f_s7_s6 + f_s7_s8
 + f_s7_s10 + f_s7_s11 - n_s7 <= 0
 fbalance_s8: + f_s8_e1 + f_s8_s1 + f_s8_s2 + f_s8_s3 + f_s8_s4 + f_s8_s5 + f_s8_s7
 + f_s8_s9 + f_s8_s11 + f_s8_s12 - f_e1_s8 - f_s2_s8 - f_s4_s8 - f_s7_s8 - f_s11_s8 = 0
 flimit_s8: + f_s8_e1 + f_s8_s1 + f_s8_s2 + f_s8_s3 + f_s8_s4 + f_s8_s5 + f_s8_s7
 + f_s8_s9 + f_s8_s11 + f_s8_s12 - n_s8 <= 0
 fbalance_s9: + f_s9_base - f_s8_s9 = 0
 flimit_s9: + f_s9_base - n_s9 <= 0
 fbalance_s10: + f_s10_e1 + f_s10_e2 + f_s10_s0 + f_s10_s2 + f_s10_s4 + f_s10_s6 + f_s10_s7
 + f_s10_s11 - f_e1_s10 - f_e2_s10 - f_s0_s10 - f_s2_s10 - f_s4_s10 - f_s6_s10 - f_s7_s10
 - f_s11_s10 = 0
 flimit_s10: + f_s10_e1 + f_s10_e2 + f_s10_s0 + f_s10_s2 + f_s10_s4 + f_s10_s6 + f_s10_s7
 + f_s10_s11 - n_s10 <= 0
 fbalance_s11: + f_s11_e1 + f_s11_s1 + f_s11_s2 + f_s11_s3 + f_s11_s4 + f_s11_s5 + f_s11_s7
 + f_s11_s8 + f_s11_s10 + f_s11_s12 - f_e1_s11 - f_s2_s11 - f_s4_s11 - f_s7_s11 - f_s8_s11
 - f_s10_s11 = 0
 flimit_s11: + f_s11_e1 + f_s11_s1 + f_s11_s2 + f_s11_s3 + f_s11_s4 + f_s11_s5 + f_s11_s7
 + f_s11_s8 + f_s11_s10 + f_s11_s12 - n_s11 <= 0
 fbalance_s12: + f_s12_base - f_s8_s12 - f_s11_s12 = 0
 flimit_s12: + f_s12_base - n_s12 <= 0
Bounds
 0 <= n_s0 <= 1
 0 <= n_s1 <= 1
 0 <= n_s2 <= 1
 0 <= n_s3 <= 1
 0 <= n_s4 <= 1
 0 <= n_s5 <= 1
 0 <= n_s6 <= 1
 0 <= n_s7 <= 1
 0 <= n_s8 <= 1
 0 <= n_s9 <= 1
 0 <= n_s10 <= 1
 0 <= n_s11 <= 1
 0 <= n_s12 <= 1
 f_e0_s0 >= 0
 f_e0_s6 >= 0
 f_e1_e2 >= 0
 f_e1_s0 >= 0
 f_e1_s1 >= 0
 f_e1_s2 >= 0
 f_e1_s4 >= 0
 f_e1_s7 >= 0
 f_e1_s8 >= 0
 f_e1_s10 >= 0
 f_e1_s11 >= 0
 f_e2_e1 >= 0
 f_e2_s0 >= 0
 f_e2_s2 >= 0
 f_e2_s4 >= 0
 f_e2_s6 >= 0
 f_e2_s7 >= 0
 f_e2_s10 >= 0
 f_s0_e0 >= 0
 f_s0_e1 >= 0
 f_s0_e2 >= 0
 f_s0_s2 >= 0
 f_s0_s6 >= 0
 f_s0_s7 >= 0
 f_s0_s10 >= 0
 f_s1_base >= 0
 f_s2_e1 >= 0
 f_s2_e2 >= 0
 f_s2_s0 >= 0
 f_s2_s1 >= 0
 f_s2_s3 >= 0
 f_s2_s4 >= 0
 f_s2_s7 >= 0
 f_s2_s8 >= 0
 f_s2_s10 >= 0
 f_s2_s11 >= 0
 f_s3_base >= 0
 f_s4_e1 >= 0
 f_s4_e2 >= 0
 f_s4_s1 >= 0
 f_s4_s2 >= 0
 f_s4_s3 >= 0
 f_s4_s5 >= 0
 f_s4_s7 >= 0
 f_s4_s8 >= 0
 f_s4_s10 >= 0
 f_s4_s11 >= 0
 f_s5_base >= 0
 f_s6_e0 >= 0
 f_s6_e2 >= 0
 f_s6_s0 >= 0
 f_s6_s7 >= 0
 f_s6_s10 >= 0
 f_s7_e1 >= 0
 f_s7_e2 >= 0
 f_s7_s0 >= 0
 f_s7_s2 >= 0
 f_s7_s4 >= 0
 f_s7_s6 >= 0
 f_s7_s8 >= 0
 f_s7_s10 >= 0
 f_s7_s11 >= 0
 f_s8_e1 >= 0
 f_s8_s1 >= 0
 f_s8_s2 >= 0
 f_s8_s3 >= 0
 f_s8_s4 >= 0
 f_s8_s5 >= 0
 f_s8_s7 >= 0
 f_s8_s9 >= 0
 f_s8_s11 >= 0
 f_s8_s12 >= 0
 f_s9_base >= 0
 f_s10_e1 >= 0
 f_s10_e2 >= 0
 f_s10_s0 >= 0
 f_s10_s2 >= 0
 f_s10_s4 >= 0
 f_s10_s6 >= 0
 f_s10_s7 >= 0
 f_s10_s11 >= 0
 f_s11_e1 >= 0
 f_s11_s1 >= 0
 f_s11_s2 >= 0
 f_s11_s3 >= 0
 f_s11_s4 >= 0
 f_s11_s5 >= 0
 f_s11_s7 >= 0
 f_s11_s8 >= 0
 f_s11_s10 >= 0
 f_s11_s12 >= 0
 f_s12_base >= 0
Generals
 n_s0 n_s1 n_s2 n_s3 n_s4 n_s5 n_s6 n_s7 n_s8 n_s9 n_s10 n_s11 n_s12
End
