// Package store holds matrices in memory.
//
// A matrix is just its numbers, but most of them are usually equal. So every
// form but Dense stores a background value and the exceptions to it, and keeps
// no values array when the exceptions are all equal too.
//
// # The life of a matrix
//
// A *Matrix is a header, which belongs to one variable and one goroutine. Behind
// it are arrays, which many headers may see. Reading can change a header, though
// never its value, so nothing may remember a matrix's form across a call that
// reads it.
//
// A kernel makes a matrix with a New function, Env.Build or Env.Alloc. The array
// from Alloc, Uncleared or a Buffer holds anything, so the kernel writes all of
// it; Make gives zeros. The result is the caller's own.
//
// Before its fields are read, a matrix must be tidy. Single writes to a vector
// wait in a map, or in Gates.Flags, until Tidy merges them. A sparse matrix that
// is written, or is too tall for offsets, is a Draft until then. Tidying that takes
// a pass, which the functions in lines.go and places.go do without, so whatever
// reads a small part of a matrix goes through them. A tidy List may still be
// jumbled, which suits a kernel that takes entries in any order. Settle tidies
// and sorts, for one that searches or walks in order. Both change the header, so
// a kernel calls them before it starts its workers, which then only read.
//
// A Deferred matrix has a shape and a kind, but only a formula for its entries.
// Tidy and Prepare form it, so no kernel meets one; Copy and Get do not. A Parted
// matrix, whose rows are on several ranks, is the same to them: forming it gathers it.
// So is a Resident one, whose entries are on a GPU: forming it fetches them. An Awaited
// one exists only within a round, and forming it ends that.
//
// Copy makes a second header in constant time, and marks both as shared. The
// arrays of a List or of Compressed rows never change, so for them that is all.
// Those of Dense and Bits change in place, so a write goes through Prepare, which
// clones them if they are shared, and then Put. Gates let generated code skip
// both: they are open only while a bare store would be right, and whatever
// shares or replaces the arrays closes them.
//
// A View is a Copy that marks only itself, so that the original can go on being
// written without a clone. The price is that it must not outlive the operation
// that made it, nor be written to. To keep one, Copy it, which marks the original
// after all. The As functions may return a View, or their very argument.
//
// Spent is the compiler's word that nothing will read a matrix again. The kernel
// that is given it may overwrite its arrays, if they are Writable, or Recycle
// them for a later Alloc. It may also append in place: to a Dense matrix that is
// not shared, and to a sparse one that is roomy as well, which says that no other
// header has been given the spare capacity of its arrays.
//
// A Frozen matrix is never changed, so goroutines can share it; each works on a header
// of its own from Thaw. Freeze and Share leave a few writes to a large sparse matrix
// unmerged, as a version, and the headers that see one are Drafts. What is derived from
// Compressed rows, such as their transpose, is kept beside the arrays in a Derived,
// which is built once for every header that sees them.
//
// With stress.Strict on, as in the tests, a breach of these rules panics; see strict.go.
package store
