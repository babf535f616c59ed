package sched

import "context"

type progressKey struct{}

// WithProgress returns a context whose task tells its progress to listen.
func WithProgress(ctx context.Context, listen func(share float64)) context.Context {
	return context.WithValue(ctx, progressKey{}, listen)
}

// TellProgress gives the share of a task that is done, from 0 to 1, to whoever listens.
func TellProgress(ctx context.Context, share float64) {
	if listen, found := ctx.Value(progressKey{}).(func(float64)); found {
		listen(share)
	}
}
