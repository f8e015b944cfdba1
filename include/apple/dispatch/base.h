#include <dispatch/object.h>
