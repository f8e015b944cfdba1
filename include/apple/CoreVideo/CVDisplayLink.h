#include <CoreVideo/CVBase.h>
