package checker

import "context"

// ProveLeniently is Prove with every requirement waived. It lists those that failed.
func ProveLeniently(ctx context.Context, w *Certificate) (claim Claim, failures []error) {
	claim = newChecker(ctx, func(err error) { failures = append(failures, err) }).prove(w)
	return claim, failures
}
