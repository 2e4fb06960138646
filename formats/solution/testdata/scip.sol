objective value:                                    2
site_1                                              1 	(obj:1)
site_0                                              1 	(obj:1)
