// Package released holds bl2go to what its releases promised: that exported names
// stay, that generated code builds and runs with every later runtime, and that saved
// files open in every later release.
//
// Each folder testdata/v… is what one release made of testdata/source. It is never
// edited. To add the next, with that release checked out in DIR:
//
//	go test ./internal/released -run Record -record DIR -as v2
package released
