package format_test

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/blastoff-lang/bl2go/frontend/internal/fronttest"
	"github.com/blastoff-lang/bl2go/frontend/parse"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

// grammar gives the choices for each $symbol, as tokens separated by spaces.
// The first choice of each ends the recursion.
var grammar = map[string][]string{
	"$file": {"$top", "$top $file", "$top $top $file"},
	"$top": {
		"$stmt", "$stmt", "def f ( ) { $stmt }", "def g ( a , b ) { $stmts }",
		"def h ( a : int , b = -1 , c : text = 'x' , d = [ 1 , 2 ] ) -> $results { $stmts }",
		"import 'a.bl' ;", "semiring s ( f , g , -inf , 0 ) ;",
	},
	"$results": {"int", "( )", "( ints )", "( floats , matrix )"},
	"$stmts":   {"", "$stmt $stmts", "$stmt $stmt"},
	"$stmt": {
		"x = $expr ;", "$target $assign $expr ;", "f ( $list ) ;", ";", "{ $stmts }", "# s ;",
		"if ( $expr ) $stmt", "if ( $expr ) $stmt else $stmt", "if ( $expr ) { $stmts } else $stmt",
		"while ( $expr ) $stmt", "for ( ; $expr ; ) $stmt", "for ( $expr ; $expr ; $expr ) $stmt",
		"for ( in in $expr ) $stmt", "return ;", "return $expr ;", "break ;", "continue ;",
		"return $expr , $list ;", "$target , $target = $list ;", "for ( x , y = $list ; $expr ; x , y = $list ) $stmt",
	},
	"$expr": {
		"$atom", "$atom", "$expr $binary $expr", "$expr : $expr", "$prefix $expr", "$expr ^ T", "$expr [ $list ]",
		"( $expr )", "| $expr |", "( $target ++ )", "( $target -- )", "( $target $assign $expr )",
		"$expr [ : , $expr ]", "$expr [ $expr , : ]", "f ( a => $expr )", "f ( $list , a => $expr , fn => $expr )",
		"f ( )", "f ( $list )", "map ( fn ( x ) => $expr , $expr )",
		"[ $list ]", "[ $rows ]", "[ $rows ; ]", "[ $edges ]", "{ $edges }", "{ $edges ; }",
	},
	"$list":   {"$expr", "$expr , $expr"},
	"$rows":   {"$expr , $expr", "$expr , $atom ; $rows", "$atom , $atom ; $rows"},
	"$edges":  {"0 -> 1", "7 ; $edges", "2 -> 10 : -1.5 ; $edges", "$edges ; 3"},
	"$target": {"x", "v [ $list ]"},
	"$atom":   {"x", "fn", "1", "-20", "2.", ".5", "1e-4", "inf", "-inf", `"a//\n"`, "'/*\n'", "[ ]", "[ ; ; ]", "{ }"},
	"$prefix": {"-", "!", "+%", "*%"},
	"$assign": strings.Fields("= += -= *= /= @= ~= ^= :="),
	"$binary": strings.Fields("+ - * / @ ~ ^ && || == != < <= > >= .+ .- .* ./ .^ .== .!= .< .<= .> .>="),
}

var gaps = []string{
	" ", " ", " ", " ", " ", " ", "\t", "\n", "\n", "\n\n\n",
	" /* a */ ", " /**/", " // b \n", "\n// c\n", "\n\n  // d\n\n", "\n/* e */ ", " /* f\n g */ ", " /* h */\n",
}

func derive(t *rapid.T, b *strings.Builder, symbol string, depth int) {
	choices, ok := grammar[symbol]
	if !ok {
		b.WriteString(rapid.SampledFrom(gaps).Draw(t, "gap") + symbol)
		return
	}
	choice := choices[0]
	if depth > 0 || symbol == "$atom" {
		choice = rapid.SampledFrom(choices).Draw(t, symbol)
	}
	for part := range strings.FieldsFuncSeq(choice, func(r rune) bool { return r == ' ' }) {
		derive(t, b, part, depth-1)
	}
}

func TestFormatKeepsTreeAndCommentsAndIsStable(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for range 10 {
			var b strings.Builder
			derive(t, &b, "$file", 8)
			tree, err := parse.File(&source.File{Name: "generated.bl", Text: b.String()})
			if err != nil && strings.Contains(err.Error(), "may start another entry") {
				continue // within a matrix, spacing matters
			} else if err != nil {
				t.Fatalf("the parser refuses a sentence of the grammar:\n%v", err)
			}
			fronttest.CheckFormat(t, tree)
		}
	})
}
