package batch

import (
	"context"
	"fmt"

	"desc/internal/base/fault"
	"desc/internal/rank"
	"desc/internal/rank/certificate"
)

// certify adds the certificate of the result. A failure leaves the result as it is.
func (a *answer) certify(ctx context.Context, strategy rank.Options) {
	defer fault.Guard(&a.uncertified)
	if strategy.Progress != nil {
		strategy.Progress(a.result.Summary() + "; writing the certificate")
	}
	a.certificate, a.uncertified = certificate.Of(ctx, a.result, strategy.Effort)
}

// deliver hands over the certificate of an answer, and says what it lacks.
func (b *Batch) deliver(place string, a answer) error {
	if a.uncertified != nil {
		b.Complain(fmt.Errorf("%s: no certificate: %w", place, a.uncertified))
		return nil
	}
	if a.certificate.Loss != "" {
		b.Warn(place + ": " + a.certificate.Loss)
	}
	return b.Certify(a.certificate.Text + "\n")
}
