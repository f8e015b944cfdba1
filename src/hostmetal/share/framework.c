#include "runtime/framework.h"

#include "share/doorbell.h"
#include "share/vault.h"

static void init(void)
{
    doorbells_init();
    vaults_init();
}

FRAMEWORK(share, .level = LEVEL_SHARE, .init = init);
