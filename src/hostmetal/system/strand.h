#include "dispatch/strand.h"
