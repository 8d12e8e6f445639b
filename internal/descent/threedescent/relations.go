package threedescent

import (
	"context"

	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
)

// cubeRelations takes rows with a nonzero entry in each field, and returns a basis of the exponents for
// which the product of the rows is a cube in every field. Cubic residue characters cut down the
// candidates, and cube roots prove those that remain.
func cubeRelations(ctx context.Context, fields []*nf.Absolute, rows [][]nf.Elem) (fp.Matrix, error) {
	if len(rows) == 0 {
		return nil, nil
	}
	columns := make([][]nf.Elem, len(fields))
	for k := range fields {
		columns[k] = nf.Each(rows, func(row []nf.Elem) nf.Elem { return row[k] })
	}
	for limit := len(rows) + 8; ; limit *= 2 {
		characters := F3.Span(nil)
		for k, field := range fields {
			independent, err := field.Characters(ctx, columns[k], 3, limit, func(values fp.Vector) bool {
				return characters.Add(values) && characters.Dim() == len(rows)
			})
			if independent || err != nil {
				return nil, err
			}
		}
		relations, proved := F3.Kernel(fp.Transpose(characters.Basis(), len(rows))), true
		for i := 0; i < len(relations) && proved; i++ {
			var err error
			products := nf.Each(columns, func(column []nf.Elem) nf.Elem { return nf.PowerProduct(column, relations[i]) })
			if proved, err = areCubes(ctx, fields, products); err != nil {
				return nil, err
			}
		}
		if proved {
			return relations, nil
		}
	}
}

func areCubes(ctx context.Context, fields []*nf.Absolute, elements []nf.Elem) (bool, error) {
	for k, field := range fields {
		if cube, err := field.IsPower(ctx, elements[k], 3); !cube {
			return false, err
		}
	}
	return true, nil
}
