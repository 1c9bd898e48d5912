package algebra

import "unsafe"

// Lanes is how many rows of a Tile are added up side by side.
const Lanes = 8

// A Tile is the entries of a matrix in some consecutive rows and columns, laid out for a pull.
//
// Its columns are few enough for their part of the vector to stay in a core's
// cache, and for an index to take 16 bits. Rows of equal length are interleaved,
// so no sum waits for another and no loop ends where the processor does not
// expect it. Each row still has its terms in order.
type Tile struct {
	Row, Col int // the indices count from these
	Bundles  []Bundle
	Idx      []uint16 // for each group, its rows, and then their first columns, their second, and so on
	Vals     []Word   // in the order of those columns; nil in a tile of a Unit matrix
}

// A Bundle is some groups of Lanes rows with Length entries each. If Groups is 0, it is one such row.
type Bundle struct{ Length, Groups int32 }

// entry is x[i], for an index that was in range when its Tile was made.
func entry[T Value](x *T, i uint16) *T { return (*T)(unsafe.Add(unsafe.Pointer(x), 8*uintptr(i))) }
