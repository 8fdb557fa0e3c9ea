// Preloaded, this makes every folder behave like one on a USB stick, which can hold no link of either kind.
#include <errno.h>

#define REFUSED(name) \
    int name(void) {  \
        errno = EPERM; \
        return -1;    \
    }

REFUSED(link)
REFUSED(linkat)
REFUSED(symlink)
REFUSED(symlinkat)
