// Package progress lets a long task tell how far it is, wherever its worker runs.
package progress

import "context"

type key struct{}

// With returns a context whose task tells its progress to listen.
func With(ctx context.Context, listen func(share float64)) context.Context {
	return context.WithValue(ctx, key{}, listen)
}

// Tell gives the share that is done, from 0 to 1, to whoever listens.
func Tell(ctx context.Context, share float64) {
	if listen, found := ctx.Value(key{}).(func(float64)); found {
		listen(share)
	}
}
