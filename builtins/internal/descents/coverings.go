package descents

import (
	"context"

	"desc/internal/base/hypothesis"
	"desc/runtime"
)

// A list of up to this many coverings is made at once, so that it can be printed. That is the cubics of a
// 3-Selmer group of dimension 3.
const shownCoverings = 13

// coveringList is a list of coverings, each made when it is first used. The values of the descents embed it.
type coveringList struct {
	count   int
	item    func(ctx context.Context, i int) (runtime.Value, error)
	text    string // stands for the list when it is printed
	assumes hypothesis.Set
}

// spelledOut makes the coverings of a short list, which is then printed in full.
func (l coveringList) spelledOut(ctx context.Context) (coveringList, error) {
	if l.count > shownCoverings {
		return l, nil
	}
	all, err := l.JSON(ctx)
	l.text = all.String()
	return l, err
}

func (l coveringList) Len() int       { return l.count }
func (l coveringList) String() string { return l.text + l.assumes.Clause() }

func (l coveringList) Item(ctx context.Context, i int) (runtime.Value, error) { return l.item(ctx, i) }

func (l coveringList) Each(ctx context.Context, visit func(runtime.Value) error) error {
	for i := range l.count {
		item, err := l.item(ctx, i)
		if err == nil {
			err = visit(item)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (l coveringList) JSON(ctx context.Context) (runtime.Value, error) {
	var items []runtime.Value
	err := l.Each(ctx, func(item runtime.Value) error {
		items = append(items, item)
		return nil
	})
	return runtime.NewList(items...), err
}

// Equal compares with another descent or a list, covering by covering.
func (l coveringList) Equal(ctx context.Context, other runtime.Value) (bool, error) {
	if sized, ok := other.(runtime.Sized); !ok || sized.Len() != l.count {
		return false, nil
	}
	left, err := l.JSON(ctx)
	if descent, ok := other.(interface{ coverings() coveringList }); ok && err == nil {
		other, err = descent.coverings().JSON(ctx)
	}
	if err != nil {
		return false, err
	}
	return runtime.Equal(ctx, left, other)
}

func (l coveringList) coverings() coveringList { return l }
