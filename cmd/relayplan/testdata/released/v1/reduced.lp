Minimize
 obj: + 3 n_s0 + 0 a_t0_s0 + 0 a_t1_s0 + 0 p_e0_base + 0 p_s0_base
Subject To
 open_t0_s0: + a_t0_s0 - n_s0 <= 0
 serve_t0: + a_t0_s0 = 1
 open_t1_s0: + a_t1_s0 - n_s0 <= 0
 serve_t1: + a_t1_s0 = 1
 plimit_e0: + p_e0_base <= 3
 plimit_s0: + p_s0_base - 3 n_s0 <= 0
 pbalance_e0: + p_e0_base = 1
 pbalance_s0: - a_t0_s0 - a_t1_s0 + p_s0_base = 0
 needed_1: + n_s0 >= 1
Bounds
 0 <= n_s0 <= 1
 0 <= a_t0_s0 <= 1
 0 <= a_t1_s0 <= 1
 p_e0_base >= 0
 p_s0_base >= 0
Generals
 n_s0 a_t0_s0 a_t1_s0
End
