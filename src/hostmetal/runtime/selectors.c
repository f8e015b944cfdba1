#include "runtime/selectors.h"

struct selectors selectors;

void selectors_init(void)
{
#define REGISTER(member, name) selectors.member = sel_registerName(name);
    EACH_SELECTOR(REGISTER)
}
