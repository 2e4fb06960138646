Minimize
 obj: + 3 n_s0 + 4 n_s1 + n_s2 + 36 lost_t0 + 18 lost_t1 + 0 m_s2h2 + 0 m_s2h3 + 0 a_t0_s0h1
 + 0 a_t0_s2h2 + 0 a_t0_s2h3 + 0 a_t1_s0h1 + 0 a_t1_s1h1 + 0 a_t1_s2h2 + 0 a_t1_s2h3
 + 0 p_e0h1_base + 0 p_s0h1_base + 0 p_s1h1_base + 0 p_s2h2_s0 + 0 p_s2h2_s1 + 0 p_s2h3_s0
 + 0 p_s2h3_s1 + 0 pdown_s2h3 + 0 g_t0_s0 + 0 g_t0_s2 + 0 g_t0_s2_s0 + 0 g_t0_s2_s1
 + 0 g_t1_s0 + 0 g_t1_s1 + 0 g_t1_s2 + 0 g_t1_s2_s0 + 0 g_t1_s2_s1
Subject To
 budget: + 3 n_s0 + 4 n_s1 + n_s2 <= 9
 share_s2: + m_s2h2 + m_s2h3 - n_s2 <= 0
 open_t0_s0h1: + a_t0_s0h1 - n_s0 <= 0
 open_t0_s2h2: + a_t0_s2h2 - m_s2h2 <= 0
 open_t0_s2h3: + a_t0_s2h3 - m_s2h3 <= 0
 serve_t0: + a_t0_s0h1 + a_t0_s2h2 + a_t0_s2h3 + lost_t0 = 1
 open_t1_s0h1: + a_t1_s0h1 - n_s0 <= 0
 open_t1_s1h1: + a_t1_s1h1 - n_s1 <= 0
 open_t1_s2h2: + a_t1_s2h2 - m_s2h2 <= 0
 open_t1_s2h3: + a_t1_s2h3 - m_s2h3 <= 0
 serve_t1: + a_t1_s0h1 + a_t1_s1h1 + a_t1_s2h2 + a_t1_s2h3 + lost_t1 = 1
 plimit_e0h1: + p_e0h1_base <= 3
 plimit_s0h1: + p_s0h1_base - 3 n_s0 <= 0
 plimit_s1h1: + p_s1h1_base - 3 n_s1 <= 0
 plimit_s2h2: + p_s2h2_s0 + p_s2h2_s1 - 3 m_s2h2 <= 0
 pown_s2h2: + p_s2h2_s0 + p_s2h2_s1 - a_t0_s2h2 - a_t1_s2h2 >= 0
 plimit_s2h3: + p_s2h3_s0 + p_s2h3_s1 - 3 m_s2h3 <= 0
 pown_s2h3: + p_s2h3_s0 + p_s2h3_s1 - a_t0_s2h3 - a_t1_s2h3 >= 0
 pbalance_e0h1: + p_e0h1_base = 1
 pbalance_s0h1: - a_t0_s0h1 - a_t1_s0h1 + p_s0h1_base - p_s2h2_s0 - p_s2h3_s0 = 0
 pbalance_s1h1: - a_t1_s1h1 + p_s1h1_base - p_s2h2_s1 - p_s2h3_s1 = 0
 pbalance_s2h3: - a_t0_s2h3 - a_t1_s2h3 + p_s2h3_s0 + p_s2h3_s1 + pdown_s2h3 = 0
 pbalance_s2h2: - a_t0_s2h2 - a_t1_s2h2 + p_s2h2_s0 + p_s2h2_s1 - pdown_s2h3 = 0
 two_t0: + g_t0_s0 + g_t0_s2 + 2 lost_t0 = 2
 glimit_t0_s0: + g_t0_s0 + g_t0_s2_s0 - n_s0 <= 0
 glimit_t0_s1: + g_t0_s2_s1 - n_s1 <= 0
 glimit_t0_s2: + g_t0_s2 - n_s2 <= 0
 gbalance_t0_s2: + g_t0_s2 - g_t0_s2_s0 - g_t0_s2_s1 = 0
 two_t1: + g_t1_s0 + g_t1_s1 + g_t1_s2 + 2 lost_t1 = 2
 glimit_t1_s0: + g_t1_s0 + g_t1_s2_s0 - n_s0 <= 0
 glimit_t1_s1: + g_t1_s1 + g_t1_s2_s1 - n_s1 <= 0
 glimit_t1_s2: + g_t1_s2 - n_s2 <= 0
 gbalance_t1_s2: + g_t1_s2 - g_t1_s2_s0 - g_t1_s2_s1 = 0
Bounds
 0 <= n_s0 <= 2
 0 <= n_s1 <= 2
 0 <= n_s2 <= 2
 0 <= lost_t0 <= 1
 0 <= lost_t1 <= 1
 0 <= m_s2h2 <= 2
 0 <= m_s2h3 <= 2
 0 <= a_t0_s0h1 <= 1
 0 <= a_t0_s2h2 <= 1
 0 <= a_t0_s2h3 <= 1
 0 <= a_t1_s0h1 <= 1
 0 <= a_t1_s1h1 <= 1
 0 <= a_t1_s2h2 <= 1
 0 <= a_t1_s2h3 <= 1
 p_e0h1_base >= 0
 p_s0h1_base >= 0
 p_s1h1_base >= 0
 p_s2h2_s0 >= 0
 p_s2h2_s1 >= 0
 p_s2h3_s0 >= 0
 p_s2h3_s1 >= 0
 pdown_s2h3 >= 0
 g_t0_s0 >= 0
 g_t0_s2 >= 0
 g_t0_s2_s0 >= 0
 g_t0_s2_s1 >= 0
 g_t1_s0 >= 0
 g_t1_s1 >= 0
 g_t1_s2 >= 0
 g_t1_s2_s0 >= 0
 g_t1_s2_s1 >= 0
Generals
 n_s0 n_s1 n_s2 lost_t0 lost_t1 m_s2h2 m_s2h3 a_t0_s0h1 a_t0_s2h2 a_t0_s2h3 a_t1_s0h1
 a_t1_s1h1 a_t1_s2h2 a_t1_s2h3
End
