# Solution for model relays
# Objective value = 2
site_0 0
site_1 1
site_2 1
