package setcover

import (
	"math/bits"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/regions"
)

// blockSize is the number of regions in a block: one for each bit of a word.
const blockSize = 64

// incidence says which regions of a block hold a member.
type incidence struct {
	regions       uint64
	block, member int32
}

// blocks is the incidence matrix of a system, with neighbouring regions packed into
// words so that one operation tests a whole block of them.
type blocks struct {
	sets     [][]int32 // the regions in Z order; block b starts at b*blockSize
	ofBlock  [][]incidence
	ofMember [][]incidence
}

func newBlocks(s *system) blocks {
	middles := make([]geom.Disc, len(s.Sets))
	for j, set := range s.Sets {
		middles[j].Centre = s.middle(set)
	}
	b := blocks{sets: make([][]int32, len(s.Sets)), ofMember: make([][]incidence, len(s.Traffic))}
	for k, j := range regions.ZOrder(middles) {
		b.sets[k] = s.Sets[j]
	}
	masks := make([]uint64, len(s.Traffic))
	var members []int32
	for block := range slices.Chunk(b.sets, blockSize) {
		members = members[:0]
		for bit, set := range block {
			for _, v := range set {
				if masks[v] == 0 {
					members = append(members, v)
				}
				masks[v] |= 1 << bit
			}
		}
		list := make([]incidence, len(members))
		for k, v := range members {
			list[k] = incidence{masks[v], int32(len(b.ofBlock)), v}
			b.ofMember[v] = append(b.ofMember[v], list[k])
			masks[v] = 0
		}
		b.ofBlock = append(b.ofBlock, list)
	}
	return b
}

// holding finds a region that holds all of members, or -1.
func (b *blocks) holding(members []int32) int32 {
	for _, first := range b.ofMember[members[0]] {
		shared := first.regions
		for _, v := range members[1:] {
			shared &= b.regionsOf(v, first.block)
		}
		if shared != 0 {
			return first.block*blockSize + int32(bits.TrailingZeros64(shared))
		}
	}
	return -1
}

// regionsOf is the regions of a block that hold v.
func (b *blocks) regionsOf(v, block int32) uint64 {
	for _, in := range b.ofMember[v] {
		if in.block == block {
			return in.regions
		}
	}
	return 0
}
