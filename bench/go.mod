module github.com/blastoff-lang/bl2go/bench

go 1.26.0

require (
	github.com/blastoff-lang/bl2go v0.0.0
	gonum.org/v1/gonum v0.17.0
)

require github.com/ebitengine/purego v0.10.2 // indirect

replace github.com/blastoff-lang/bl2go => ../
