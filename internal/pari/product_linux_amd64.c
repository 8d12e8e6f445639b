//go:build pariarchive

// Distributions build GMP for the first x86-64 processors. Those since 2015 can keep two chains of carries, which
// saves a third of the time of the schoolbook product. Every larger product, quotient and gcd ends in that one,
// libpari's too. The shared GMP calls it by a public symbol, so the definition here takes its place, and passes on
// what it does not improve. A GMP that is built to choose its loops for the processor never calls it.
#ifndef __clang__ // the check on the length of a row needs the GNU assembler
#define _GNU_SOURCE
#include <cpuid.h>
#include <dlfcn.h>
#include <gmp.h>

typedef void product(mp_limb_t *z, const mp_limb_t *a, mp_size_t an, const mp_limb_t *b, mp_size_t bn);

static product *original;
static int has_adx;

__attribute__((constructor)) static void detect(void) {
  unsigned a, b, c, d;
  has_adx = __get_cpuid_count(7, 0, &a, &b, &c, &d) && (b & bit_ADX) && (b & bit_BMI2);
  original = (product *)dlsym(RTLD_NEXT, "__gmpn_mul_basecase");
}

// A row is written out for ROW words, with STEP bytes of code for each. Below SHORT words, GMP's loop is quicker.
enum { SHORT = 8, ROW = 32, STEP = 32 };

// Adds a*m to the n words of z and returns the carry, for 0 < n <= ROW. It jumps into a row of ROW steps. The offsets
// start at 128 so that each takes four bytes.
static inline mp_limb_t add_row(mp_limb_t *z, const mp_limb_t *a, long n, mp_limb_t m) {
  register mp_limb_t low asm("r8"), even asm("r9"), odd asm("r10");
  long entry = (ROW - n) * STEP;
  asm volatile(
      "lea 1f(%%rip), %[low]; add %[low], %[entry]\n"
      "xor %k[even], %k[even]; xor %k[odd], %k[odd]\n"
      "notrack jmp *%[entry]\n"
      "1: .set .Lat, 128\n"
      ".rept %c[pairs]\n"
      "  mulx .Lat(%[a]), %[low], %[even]; adcx %[odd], %[low]; adox .Lat(%[z]), %[low]; mov %[low], .Lat(%[z])\n"
      "  mulx .Lat+8(%[a]), %[low], %[odd]; adcx %[even], %[low]; adox .Lat+8(%[z]), %[low]; mov %[low], .Lat+8(%[z])\n"
      "  .set .Lat, .Lat+16\n"
      ".endr\n"
      ".if . - 1b - %c[bytes]; .error \"a step has another length\"; .endif\n"
      "mov $0, %k[low]; adcx %[low], %[odd]; adox %[low], %[odd]\n"
      : [low] "=&r"(low), [even] "=&r"(even), [odd] "=&r"(odd), [entry] "+&r"(entry)
      : [a] "S"(a + n - ROW - 16), [z] "D"(z + n - ROW - 16), "d"(m), [pairs] "i"(ROW / 2), [bytes] "i"(ROW * STEP)
      : "cc", "memory");
  return odd;
}

void __gmpn_mul_basecase(mp_limb_t *z, const mp_limb_t *a, mp_size_t an, const mp_limb_t *b, mp_size_t bn) {
  if (an < SHORT || an > ROW || !has_adx) return original(z, a, an, b, bn);
  z[an] = mpn_mul_1(z, a, an, b[0]);
  for (long i = 1; i < bn; i++) z[an + i] = add_row(z + i, a, an, b[i]);
}
#endif
