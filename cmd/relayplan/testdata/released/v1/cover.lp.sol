Optimal - objective value 2.00000000
      0 region_0               1                       1
      1 region_1               1                       1
