Optimal - objective value 2.00000000
      0 region_0                       1                       1
      1 region_1                       1                       1
      2 region_2                       0                       1
      3 fixed_0_serves_4               1                       0
