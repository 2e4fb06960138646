package chains

// events is a binary heap of sides by cost. It is written out because
// container/heap allocates for each item.
type events []event

type event struct {
	cost float32
	side id
}

func (h *events) push(side id, cost float64) {
	item := event{float32(cost), side}
	*h = append(*h, item)
	q, i := *h, len(*h)-1
	for ; i > 0 && q[(i-1)/2].cost > item.cost; i = (i - 1) / 2 {
		q[i] = q[(i-1)/2]
	}
	q[i] = item
}

func (h *events) pop() (side id, cost float64) {
	q, last := *h, len(*h)-1
	top, item, i := q[0], q[last], 0
	for child := 1; child < last; child = 2*i + 1 {
		if q[child+1].cost < q[child].cost {
			child++
		}
		if q[child].cost >= item.cost {
			break
		}
		q[i], i = q[child], child
	}
	q[i], *h = item, q[:last]
	return top.side, float64(top.cost) + 1e-5 // no less than before rounding
}
