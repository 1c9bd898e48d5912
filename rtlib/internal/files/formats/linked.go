package formats

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/dimacs"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/dot"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/drawing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/edgelist"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/gexf"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/gml"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/graphml"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/market"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/metis"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/nodelink"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numpy"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/pajek"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/picture"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/table"
)

// This file is the only one that mentions a format's package. A program built
// without one of its lines still knows that format's files, and refuses them.

// readers returns the reader of each format.
func readers() map[Format]reader {
	return map[Format]reader{
		MatrixMarket: market.Read,
		Table:        table.Read,
		EdgeList:     edgelist.Read,
		METIS:        metis.Read,
		DIMACS:       dimacs.Read,
		NPY:          numpy.ReadNPY,
		NPZ:          numpy.ReadNPZ,
		GraphML:      graphml.Read,
		GEXF:         gexf.Read,
		GML:          gml.Read,
		Pajek:        pajek.Read,
		JSON:         nodelink.Read,
	}
}

// writers returns the writer of each format.
func writers() map[Format]writer {
	return map[Format]writer{
		MatrixMarket: {listing.CheckListed, market.Write},
		Table:        {table.Check, table.Write},
		EdgeList:     {listing.CheckListed, edgelist.Write},
		NPY:          {listing.CheckDense, numpy.WriteNPY},
		NPZ:          {listing.CheckListed, numpy.WriteNPZ},
		GraphML:      {graphml.Check, graphml.Write},
		DOT:          {dot.Check, dot.Write},
		PNG:          {picture.Check, picture.Write},
		SVG:          {drawing.Check, drawing.Write},
		JSON:         {nodelink.Check, nodelink.Write},
	}
}
