package product

import "github.com/blastoff-lang/bl2go/rtlib/internal/store"

// IsLight reports whether p is a product of sparse matrices that is likely to have
// far fewer terms than its result has entries.
func IsLight(p *Product) bool {
	if p.a.Form != store.Compressed || p.b.Form != store.Compressed {
		return false
	}
	terms := float64(p.a.Stored()) * float64(p.b.Stored()) / float64(p.inner)
	return terms < float64(p.layout.Size())/4
}
