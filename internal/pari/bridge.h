// The C side of the binding: every entry traps libpari's errors, so that no longjmp crosses Go.
#include <pari/pari.h>
#include <stdint.h>

enum desc_status { DESC_OK, DESC_ERROR, DESC_INTERRUPTED, DESC_CRASHED };

typedef struct { intptr_t value; int status; } desc_result; // the value of a crash is its signal
typedef struct { intptr_t word[8]; } desc_args;
typedef struct desc_thread desc_thread;

void desc_init(void);
desc_thread *desc_enter(size_t ceiling); // NULL if the thread is spent, or there is no room for a stack
int desc_spent(void);                    // whether a session was abandoned on this thread
size_t desc_stack_limit(void);
void desc_leave(void);
void desc_abandon(void); // in place of desc_leave, after a call that did not return
void desc_interrupt(desc_thread *t);

// The large blocks that libpari takes from malloc in one session are noted, and freed if they are lost.
#ifdef __linux__
void desc_probe_blocks(void);
void desc_note_blocks(void);
void desc_end_blocks(int lost);
#else
#define desc_probe_blocks()
#define desc_note_blocks()
#define desc_end_blocks(lost)
#endif

desc_result desc_call(void *function, desc_args args);
desc_result desc_restore(const void *bytes, size_t size);
int desc_limbs_ascend(void);
GEN desc_last_error(void);

// Operations that libpari offers as macros or inline functions, or with arguments other than words.
GEN desc_room(long words);
GEN desc_polynomial(GEN coefficients, long variable);
GEN desc_lll(GEN matrix, long flag);
GEN desc_analytic_rank(GEN curve, long bits);
GEN desc_know_primes(GEN primes);
void desc_free(void *block);
