NAME relays FREE
ROWS
 N  obj
 L  open_t0_s1k0
 L  open_t0_s1k1
 E  serve_t0
 E  pbalance_s0
 L  plimit_s0k0
 L  plimit_s0k1
 E  pbalance_s1
 G  pown_s1k0
 L  plimit_s1k0
 G  pown_s1k1
 L  plimit_s1k1
COLUMNS
 MARKER 'MARKER' 'INTORG'
 n_s0k0 obj 1.5
 n_s0k0 plimit_s0k0 -1
 n_s0k1 obj 3.25
 n_s0k1 plimit_s0k1 -1
 n_s1k0 obj 1.5
 n_s1k0 open_t0_s1k0 -1
 n_s1k0 plimit_s1k0 -1
 n_s1k1 obj 3.25
 n_s1k1 open_t0_s1k1 -1
 n_s1k1 plimit_s1k1 -1
 a_t0_s1k0 obj 0
 a_t0_s1k0 open_t0_s1k0 1
 a_t0_s1k0 serve_t0 1
 a_t0_s1k0 pbalance_s1 -1
 a_t0_s1k0 pown_s1k0 -1
 a_t0_s1k1 obj 0
 a_t0_s1k1 open_t0_s1k1 1
 a_t0_s1k1 serve_t0 1
 a_t0_s1k1 pbalance_s1 -1
 a_t0_s1k1 pown_s1k1 -1
 MARKER 'MARKER' 'INTEND'
 p_s0k0_s0 obj 0
 p_s0k0_s0 plimit_s0k0 1
 p_s0k0_s1 obj 0
 p_s0k0_s1 pbalance_s0 1
 p_s0k0_s1 plimit_s0k0 1
 p_s0k0_s1 pbalance_s1 -1
 p_s0k1_base obj 0
 p_s0k1_base pbalance_s0 1
 p_s0k1_base plimit_s0k1 1
 p_s1k0_s0 obj 0
 p_s1k0_s0 pbalance_s0 -1
 p_s1k0_s0 pbalance_s1 1
 p_s1k0_s0 pown_s1k0 1
 p_s1k0_s0 plimit_s1k0 1
 p_s1k0_s1 obj 0
 p_s1k0_s1 pown_s1k0 1
 p_s1k0_s1 plimit_s1k0 1
 p_s1k1_s0 obj 0
 p_s1k1_s0 pbalance_s0 -1
 p_s1k1_s0 pbalance_s1 1
 p_s1k1_s0 pown_s1k1 1
 p_s1k1_s0 plimit_s1k1 1
 p_s1k1_s1 obj 0
 p_s1k1_s1 pown_s1k1 1
 p_s1k1_s1 plimit_s1k1 1
RHS
 RHS serve_t0 1
BOUNDS
 LO BND n_s0k0 0
 UP BND n_s0k0 1
 LO BND n_s0k1 0
 UP BND n_s0k1 1
 LO BND n_s1k0 0
 UP BND n_s1k0 1
 LO BND n_s1k1 0
 UP BND n_s1k1 1
 LO BND a_t0_s1k0 0
 UP BND a_t0_s1k0 1
 LO BND a_t0_s1k1 0
 UP BND a_t0_s1k1 1
ENDATA
