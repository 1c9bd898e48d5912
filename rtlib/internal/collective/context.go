package collective

import "context"

type groupKey struct{}

// With returns a context under which a task runs as a rank of g.
func With(ctx context.Context, g *Group) context.Context {
	return context.WithValue(ctx, groupKey{}, g)
}

// From returns the group that With gave to ctx, or nil.
func From(ctx context.Context) *Group {
	g, _ := ctx.Value(groupKey{}).(*Group)
	return g
}
