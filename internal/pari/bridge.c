#include "bridge.h"
#include <pari/paripriv.h>
#include <pthread.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#if PARI_VERSION_CODE < PARI_VERSION(2, 15, 0)
#error "desc needs libpari 2.15 or later"
#endif
#ifndef ENABLE_TLS
#error "desc calls libpari from several threads: configure libpari with --mt=pthread"
#endif

#if PARI_VERSION_CODE >= PARI_VERSION(2, 16, 0)
enum { FOUNDER_STACK = 8 << 20 }; // starting up overflows 1 MB
#else
enum { FOUNDER_STACK = 1 << 20 };
#define ellanalyticrank ellanalyticrank_bitprec // later versions take bits under the plain name
#endif

#ifdef SIGRTMIN
#define STOP_SIGNAL (SIGRTMIN + 5)
#else
#define STOP_SIGNAL SIGUSR2
#endif

enum { FIRST_STACK = 8 << 20, LEAST_STACK = 1 << 20, PRIME_TABLE = 1 << 19 };

// Each OS thread that enters libpari gets a stack of its own. It lasts until the thread ends or a call fails.
struct desc_thread {
  struct pari_thread pari;
  pthread_t id;
  size_t ceiling;              // as it was asked for; the stack may have got less
  struct pari_evalstate state; // as it was on entry, to go back to on leaving
  GEN primes;                  // libpari's table of known primes on entry
  GEN block;                   // a block on libpari's heap that is never freed, by which we find the others
  GEN error;
  jmp_buf *volatile landing; // set only while a guarded call runs
  volatile sig_atomic_t stopped;
  volatile sig_atomic_t crash; // the signal that ended the call, or 0
};

static __thread desc_thread *self;
static __thread int spent; // see desc_abandon
static struct pari_global_state globals;
static GEN first_random; // the state of the generator after the seed 1: to copy it is far cheaper than to seed
static pthread_key_t owner;

// The handler leaves the computation by a jump, but waits while libpari is in a critical section.
static void on_stop(int sig) {
  if (!self || !self->landing || !self->stopped) return;
  if (PARI_SIGINT_block) {
    PARI_SIGINT_pending = sig;
    return;
  }
  longjmp(*self->landing, 1);
}

static const int crash_signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL};
static struct sigaction go_handlers[NSIG];

// A crash inside a guarded call ends that call, as it does in gp. Any other is Go's to handle. That includes
// a crash in a critical section, which may hold malloc's lock: to go on from there would be to hang.
static void on_crash(int sig, siginfo_t *info, void *context) {
  int ours = info->si_code > 0 || info->si_pid == getpid(); // GMP raises SIGFPE itself
  if (!ours || !self || !self->landing || PARI_SIGINT_block) {
    go_handlers[sig].sa_sigaction(sig, info, context);
    return;
  }
  jmp_buf *landing = self->landing;
  self->landing = NULL; // a waiting interrupt must not jump too
  self->crash = sig;
  pthread_sigmask(SIG_SETMASK, &((ucontext_t *)context)->uc_sigmask, NULL);
  longjmp(*landing, 1);
}

// Go has installed its handlers by now. They must be called with every signal blocked.
static void catch_crashes(void) {
  struct sigaction action = {.sa_sigaction = on_crash, .sa_flags = SA_ONSTACK | SA_SIGINFO | SA_RESTART};
  sigfillset(&action.sa_mask);
  for (size_t i = 0; i < sizeof crash_signals / sizeof *crash_signals; i++) {
    int sig = crash_signals[i];
    if (sigaction(sig, NULL, &go_handlers[sig]) == 0 && go_handlers[sig].sa_flags & SA_SIGINFO) sigaction(sig, &action, NULL);
  }
}

static void drop_char(char c) { (void)c; }
static void drop_text(const char *s) { (void)s; }
static void drop_flush(void) {}
static PariOUT silence = {drop_char, drop_text, drop_flush};

// This is pari_thread_close, except that it frees the heap copies by their list alone. libpari does not protect
// newblock from an interrupt, which can leave its search tree and its pointer to the last block out of date.
// The links forward are sound at every moment.
static void close_libpari(GEN block) {
  pari_thread_close_files();
  pari_close_evaluator();
  pari_close_compiler();
  pari_close_parser();
  while (bl_prev(block)) block = bl_prev(block);
  for (GEN next; block; block = next) {
    next = bl_next(block);
    free(bl_base(block));
  }
}

static void close_thread(void *thread) {
  desc_thread *t = thread;
  t->stopped = 0;
  desc_call(close_libpari, (desc_args){{(intptr_t)t->block}}); // guarded, since a crash may have damaged its lists
  self = NULL;
  t->pari.st = *pari_mainstack;
  pari_thread_free(&t->pari);
  free(t);
}

// libpari's founding thread only supplies the global state that the others copy, so it must stay.
static void *found(void *ready) {
  // Go owns the signals and the threads: no INIT_SIGm or INIT_JMPm, and no parallel engine.
  pari_init_opts(FOUNDER_STACK, PRIME_TABLE, INIT_DFTm | INIT_noIMTm);
  pari_mt_nbthreads = 1;
  pariOut = pariErr = &silence; // warnings, such as a growing stack, are not for users
  desc_probe_blocks();
  setrand(gen_1);
  first_random = gclone(getrand());
  struct pari_thread model;
  pari_thread_alloc(&model, 1 << 16, NULL);
  globals = model.gs;
  pari_thread_free(&model);
  if (write(*(int *)ready, "", 1) != 1) abort();
  for (;;) pause();
}

// The address space that ulimit -v still allows, where /proc tells how much is in use.
static size_t address_space_left(void) {
  struct rlimit limit;
  if (getrlimit(RLIMIT_AS, &limit) || limit.rlim_cur == RLIM_INFINITY) return SIZE_MAX;
  size_t pages = 0;
  FILE *status = fopen("/proc/self/statm", "r");
  if (status) {
    if (fscanf(status, "%zu", &pages) != 1) pages = 0;
    fclose(status);
  }
  size_t used = pages * sysconf(_SC_PAGESIZE);
  return used < limit.rlim_cur ? limit.rlim_cur - used : 0;
}

static size_t kept_for_go; // see affordable

void desc_init(void) {
  kept_for_go = address_space_left() / 2;
  int ready[2];
  char done;
  pthread_t founder;
  sigset_t all, before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  if (pipe(ready) || pthread_create(&founder, NULL, found, &ready[1]) || read(ready[0], &done, 1) != 1) abort();
  pthread_sigmask(SIG_SETMASK, &before, NULL);
  close(ready[0]);
  close(ready[1]);
  pthread_key_create(&owner, close_thread);

  // Go demands SA_ONSTACK. SA_NODEFER keeps the signal unblocked after the handler jumps out.
  struct sigaction action = {.sa_handler = on_stop, .sa_flags = SA_ONSTACK | SA_NODEFER | SA_RESTART};
  sigaction(STOP_SIGNAL, &action, NULL);
  catch_crashes();
}

static size_t first_size(size_t ceiling) { return ceiling < FIRST_STACK ? ceiling : FIRST_STACK; }

static int can_reserve(size_t size) {
  void *block = mmap(NULL, size, PROT_NONE, MAP_PRIVATE | MAP_ANON | MAP_NORESERVE, -1, 0);
  return block != MAP_FAILED && munmap(block, size) == 0;
}

// A stack reserves its whole ceiling of address space, and libpari crashes if that fails on a thread
// that has no stack yet. Half of the space that was left at the start is kept for Go's heap. Each stack
// takes a quarter of what remains of the other half, so that the next thread finds room, and a sliver
// once that has gone. The result is 0 if there is no room at all.
static size_t affordable(size_t ceiling) {
  size_t left = address_space_left(), share = left > kept_for_go ? (left - kept_for_go) / 4 : 0;
  if (share < left / 64) share = left / 64;
  for (size_t size = ceiling < share ? ceiling : share; size >= LEAST_STACK; size /= 2)
    if (can_reserve(size)) return size;
  return 0;
}

static int open_thread(size_t ceiling) {
  size_t size = affordable(ceiling);
  desc_thread *t = size ? calloc(1, sizeof *t) : NULL;
  if (!t) return 0;
  pari_thread_valloc(&t->pari, first_size(size), size, NULL);
  t->pari.gs = globals;
  pari_thread_start(&t->pari);
  t->block = newblock(1);
  t->id = pthread_self();
  pthread_setspecific(owner, t);
  self = t;
  return 1;
}

static int resize_stack(size_t ceiling) {
  size_t size = affordable(ceiling);
  if (size) paristack_setsize(first_size(size), size);
  return size != 0;
}

#ifdef __GLIBC__
// glibc would reserve 64 MB for each thread that calls malloc. This runs before Go starts any.
__attribute__((constructor)) static void share_malloc_arenas(void) {
  if (address_space_left() != SIZE_MAX) mallopt(M_ARENA_MAX, 1);
}
#endif

size_t desc_stack_limit(void) { return pari_mainstack->vsize ? pari_mainstack->vsize : pari_mainstack->rsize; }

int desc_spent(void) { return spent; }

desc_thread *desc_enter(size_t ceiling) {
  if (spent) return NULL;
  if (!self || self->ceiling != ceiling) {
    static pthread_mutex_t reserving = PTHREAD_MUTEX_INITIALIZER; // each must see what the others took
    pthread_mutex_lock(&reserving);
    int ready = self ? resize_stack(ceiling) : open_thread(ceiling);
    pthread_mutex_unlock(&reserving);
    if (!ready) return NULL;
    self->ceiling = ceiling;
  }
  self->stopped = 0;
  self->primes = primetab;
  evalstate_save(&self->state);
  setrand(first_random); // the random state is per thread: results must not depend on which one ran
  desc_note_blocks();
  return self;
}

void desc_leave(void) {
  primetab = self->primes;
  evalstate_restore(&self->state);
  if (pari_mainstack->size > pari_mainstack->rsize) parivstack_reset();
  desc_end_blocks(0);
}

// A call that was left by a jump has not freed its heap copies, and may have left a cache half written. So
// all of the thread's state is thrown away, and the thread never enters libpari again: pari_thread_init
// counts on thread-local variables that start as zero, and would leave some caches pointing at freed blocks.
void desc_abandon(void) {
  spent = 1;
  primetab = self->primes;
  pthread_setspecific(owner, NULL);
  close_thread(self);
  desc_end_blocks(1);
}

void desc_interrupt(desc_thread *t) {
  t->stopped = 1;
  pthread_kill(t->id, STOP_SIGNAL);
}

typedef intptr_t (*word_function)(intptr_t, intptr_t, intptr_t, intptr_t, intptr_t, intptr_t, intptr_t, intptr_t);

// Calls a function of up to eight word-sized arguments, as libpari's own evaluator does.
desc_result desc_call(void *function, desc_args a) {
  jmp_buf landing;
  desc_result result = {0, DESC_INTERRUPTED};
  if (setjmp(landing)) {
    self->landing = NULL;
    int crash = self->crash;
    self->error = self->stopped || crash ? NULL : pari_err_last();
    PARI_SIGINT_block = PARI_SIGINT_pending = self->crash = 0;
    iferr_env = NULL;
    if (crash) return (desc_result){crash, DESC_CRASHED};
    return (desc_result){0, self->error ? DESC_ERROR : DESC_INTERRUPTED};
  }
  self->landing = iferr_env = &landing;
  if (!self->stopped) {
    intptr_t *w = a.word;
    result = (desc_result){((word_function)function)(w[0], w[1], w[2], w[3], w[4], w[5], w[6], w[7]), DESC_OK};
  }
  self->landing = iferr_env = NULL;
  return result;
}

GEN desc_last_error(void) { return self->error; }

int desc_limbs_ascend(void) {
  long z[4] = {0, evalsigne(1) | evallgefint(4)};
  return int_W(z, 0) < int_W(z, 1);
}

static GEN restore(const GENbin *saved, size_t size) {
  pari_sp top = avma;
  new_chunk(size / sizeof(long)); // overflow now, while there is no block to leak
  set_avma(top);
  return bin_copy(memcpy(pari_malloc(size), saved, size));
}

desc_result desc_restore(const void *bytes, size_t size) {
  return desc_call(restore, (desc_args){{(intptr_t)bytes, size}});
}

GEN desc_room(long words) { return new_chunk(words); }
GEN desc_polynomial(GEN coefficients, long variable) { return RgV_to_RgX(coefficients, variable); }
GEN desc_lll(GEN matrix, long flag) { return ZM_lll(matrix, 0.99, flag); }
GEN desc_analytic_rank(GEN curve, long bits) { return ellanalyticrank(curve, NULL, bits); }
GEN desc_know_primes(GEN primes) { return primetab = ZV_sort_uniq(primes); }
void desc_free(void *block) { free(block); }
