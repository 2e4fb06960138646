Minimize
 obj: + region_0 + region_1 + region_2 + 0 fixed_0_serves_4
Subject To
 load_fixed_0: + fixed_0_serves_4 <= 5
 cover_0: + region_0 >= 1
 cover_1: + region_0 >= 1
 cover_2: + region_1 >= 1
 cover_3: + region_1 >= 1
 cover_4: + region_2 + fixed_0_serves_4 >= 1
Bounds
 0 <= region_0 <= 1
 0 <= region_1 <= 1
 0 <= region_2 <= 1
 0 <= fixed_0_serves_4 <= 1
Generals
 region_0 region_1 region_2 fixed_0_serves_4
End
