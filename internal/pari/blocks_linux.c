// libpari takes its relation matrices and GMP's scratch space straight from malloc, and forgets them when a
// call is left by a jump: one or two megabytes for each interrupted class group. The linker's --wrap sends
// its calls here, where we note the large blocks of the current session. That reaches libpari only when it
// is linked from its archive, as make does.
#include "bridge.h"
#include <malloc.h>

// Smaller blocks add up to little, and in a static binary some of them belong to stdio.
enum { LARGE_BLOCK = 8192 };

void *__real_malloc(size_t size);
void *__real_realloc(void *block, size_t size);
void __real_free(void *block);

static __thread struct {
  int on;
  size_t count, room;
  void **blocks;
} noted;

static void *note(void *block) {
  if (!noted.on || !block || malloc_usable_size(block) < LARGE_BLOCK) return block;
  if (noted.count == noted.room) {
    size_t room = 2 * noted.room + 16;
    void **larger = __real_realloc(noted.blocks, room * sizeof *larger);
    if (!larger) return block;
    noted.blocks = larger;
    noted.room = room;
  }
  return noted.blocks[noted.count++] = block;
}

static void forget(void *block) {
  if (!noted.count || !block || malloc_usable_size(block) < LARGE_BLOCK) return;
  for (size_t i = noted.count; i-- > 0;)
    if (noted.blocks[i] == block) {
      noted.blocks[i] = noted.blocks[--noted.count];
      return;
    }
}

void *__wrap_malloc(size_t size) { return note(__real_malloc(size)); }

void *__wrap_realloc(void *block, size_t size) {
  forget(block);
  return note(__real_realloc(block, size));
}

void __wrap_free(void *block) {
  forget(block);
  __real_free(block);
}

// A shared libpari would free noted blocks unseen, so then nothing is noted.
static int reaches_libpari;

void desc_probe_blocks(void) {
  noted.on = 1;
  GEN probe = gclone(zero_zv(LARGE_BLOCK));
  reaches_libpari = noted.count > 0;
  gunclone(probe);
  desc_end_blocks(0);
}

void desc_note_blocks(void) { noted.on = reaches_libpari; }

void desc_end_blocks(int lost) {
  while (lost && noted.count) __real_free(noted.blocks[--noted.count]);
  __real_free(noted.blocks);
  noted.blocks = NULL;
  noted.on = noted.count = noted.room = 0;
}
