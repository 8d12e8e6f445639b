package pari

/*
#cgo !pariarchive LDFLAGS: -lgmp
#cgo noescape gmp_multiply
#cgo nocallback gmp_multiply
#cgo noescape gmp_divide
#cgo nocallback gmp_divide
#cgo noescape gmp_residue
#cgo nocallback gmp_residue
#cgo noescape gmp_compute
#cgo nocallback gmp_compute
#cgo noescape gmp_write
#cgo nocallback gmp_write
#cgo noescape gmp_read
#cgo nocallback gmp_read
#include <gmp.h>

typedef const mp_limb_t *limbs;

static void gmp_multiply(mp_limb_t *z, limbs a, long an, limbs b, long bn) {
  if (a == b && an == bn) mpn_sqr(z, a, an);
  else mpn_mul(z, a, an, b, bn);
}

static void gmp_divide(mp_limb_t *q, mp_limb_t *r, limbs a, long an, limbs b, long bn) {
  mpn_tdiv_qr(q, r, 0, a, an, b, bn);
}

static mp_limb_t gmp_residue(limbs a, long an, mp_limb_t m) { return mpn_mod_1(a, an, m); }

// Copies a result out, and frees it.
static void take(mp_limb_t *z, mpz_t result) {
  if (mpz_size(result)) mpn_copyi(z, mpz_limbs_read(result), mpz_size(result));
  mpz_clear(result);
}

enum { GMP_GCD, GMP_EXACT, GMP_SQRT, GMP_INVERSE, GMP_POWER, GMP_POWER_MOD };

static void gmp_compute(int operation, mp_limb_t *z, limbs a, long an, limbs b, long bn, limbs c, long cn) {
  mpz_t x, y, m, result;
  mpz_roinit_n(x, a, an);
  mpz_roinit_n(y, b, bn);
  mpz_roinit_n(m, c, cn);
  mpz_init(result);
  switch (operation) {
  case GMP_GCD: mpz_gcd(result, x, y); break;
  case GMP_EXACT: mpz_divexact(result, x, y); break;
  case GMP_SQRT: mpz_sqrt(result, x); break;
  case GMP_INVERSE: if (!mpz_invert(result, x, y)) mpz_set_ui(result, 0); break;
  case GMP_POWER: mpz_pow_ui(result, x, b[0]); break;
  case GMP_POWER_MOD: mpz_powm(result, x, y, m); break;
  }
  take(z, result);
}

static void gmp_write(char *text, limbs a, long an) {
  mpz_t x;
  mpz_get_str(text, 10, mpz_roinit_n(x, a, an));
}

static void gmp_read(mp_limb_t *z, const char *text) {
  mpz_t result;
  mpz_init_set_str(result, text, 10);
  take(z, result);
}
*/
import "C"

import (
	"bytes"
	"math/big"
	"unsafe"
)

// Limbs is a natural number, least significant word first. Its methods call GMP on Go's own memory, with no
// session, and cannot be interrupted. Operands have no leading zeros. A receiver that takes a result starts as
// zeros, and is long enough to hold it.
type Limbs []big.Word

var noLimb C.mp_limb_t // GMP may read one limb of the number 0

func (z Limbs) start() *C.mp_limb_t {
	if len(z) == 0 {
		return &noLimb
	}
	return (*C.mp_limb_t)(unsafe.Pointer(&z[0]))
}

func (z Limbs) size() C.long { return C.long(len(z)) }

// Mul sets z, which is as long as both together, to the product of positive numbers.
func (z Limbs) Mul(a, b Limbs) {
	if len(a) < len(b) {
		a, b = b, a
	}
	C.gmp_multiply(z.start(), a.start(), a.size(), b.start(), b.size())
}

// QuoRem sets z and r to the quotient and remainder of a by a positive b that is no longer. z needs
// len(a) - len(b) + 1 words.
func (z Limbs) QuoRem(r, a, b Limbs) {
	C.gmp_divide(z.start(), r.start(), a.start(), a.size(), b.start(), b.size())
}

// Residue returns z modulo a positive m.
func (z Limbs) Residue(m uint64) uint64 {
	return uint64(C.gmp_residue(z.start(), z.size(), C.mp_limb_t(m)))
}

func (z Limbs) compute(operation C.int, a, b, c Limbs) {
	C.gmp_compute(operation, z.start(), a.start(), a.size(), b.start(), b.size(), c.start(), c.size())
}

// GCD sets z to the greatest common divisor.
func (z Limbs) GCD(a, b Limbs) { z.compute(C.GMP_GCD, a, b, nil) }

// Exact sets z to a/b, for a positive b that divides a.
func (z Limbs) Exact(a, b Limbs) { z.compute(C.GMP_EXACT, a, b, nil) }

// Sqrt sets z to the square root of a, rounded down.
func (z Limbs) Sqrt(a Limbs) { z.compute(C.GMP_SQRT, a, nil, nil) }

// InverseMod sets z to 1/a modulo m > 1, or leaves it 0 if there is no inverse.
func (z Limbs) InverseMod(a, m Limbs) { z.compute(C.GMP_INVERSE, a, m, nil) }

// Pow sets z to a^n, for a positive n.
func (z Limbs) Pow(a Limbs, n int) { z.compute(C.GMP_POWER, a, Limbs{big.Word(n)}, nil) }

// PowMod sets z to a^n modulo a positive m.
func (z Limbs) PowMod(a, n, m Limbs) { z.compute(C.GMP_POWER_MOD, a, n, m) }

// Decimal returns the decimal digits of z.
func (z Limbs) Decimal() string {
	text := make([]byte, 20*len(z)+3)
	C.gmp_write((*C.char)(unsafe.Pointer(&text[0])), z.start(), z.size())
	return unsafe.String(&text[0], bytes.IndexByte(text, 0))
}

// SetDecimal sets z from a string that holds only decimal digits.
func (z Limbs) SetDecimal(digits string) {
	text := append([]byte(digits), 0)
	C.gmp_read(z.start(), (*C.char)(unsafe.Pointer(&text[0])))
}
