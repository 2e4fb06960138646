Minimize
 obj: + region_0 + region_1
Subject To
 cover_0: + region_0 >= 1
 cover_1: + region_1 >= 1
 cover_2: + region_0 >= 1
Bounds
 0 <= region_0 <= 1
 0 <= region_1 <= 1
Generals
 region_0 region_1
End
