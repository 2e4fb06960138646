package graphsearch

import "slices"

// set holds small numbers, in no order.
type set struct {
	items []int32
	// position is one more than a number's index among the items.
	position []int32
}

func (s *set) has(x int32) bool { return int(x) < len(s.position) && s.position[x] > 0 }

// put adds or removes a number.
func (s *set) put(x int32, member bool) {
	switch {
	case member == s.has(x):
	case member:
		for int(x) >= len(s.position) {
			s.position = append(s.position, 0)
		}
		s.items = append(s.items, x)
		s.position[x] = int32(len(s.items))
	default:
		last := s.items[len(s.items)-1]
		s.items[s.position[x]-1], s.position[last] = last, s.position[x]
		s.items = s.items[:len(s.items)-1]
		s.position[x] = 0
	}
}

func (s *set) clear() {
	for _, x := range s.items {
		s.position[x] = 0
	}
	s.items = s.items[:0]
}

// without removes x from a list that holds it, in any order.
func without(list []int32, x int32) []int32 {
	list[slices.Index(list, x)] = list[len(list)-1]
	return list[:len(list)-1]
}
