package rt

// Options are the arguments that a built-in function knows by name alone, in the
// order of the call. No two have one name.
type Options []Option

// An Option is `Name => Value`.
type Option struct {
	Name  string
	Value Operand
}

// Named returns the option `name => value`.
func Named(name string, value Operand) Option { return Option{name, value} }

// Get returns the value of an option, and whether the call has it.
func (options Options) Get(name string) (value Operand, given bool) {
	for _, o := range options {
		if o.Name == name {
			return o.Value, true
		}
	}
	return nil, false
}

// Taken is how many results a call takes, from 1. A method with several may
// leave the others zero.
type Taken int

// First returns the first result of a method that has several.
func First[T any](first T, _ ...any) T { return first }
