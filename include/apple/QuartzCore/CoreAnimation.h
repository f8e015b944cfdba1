#include <QuartzCore/CAMetalLayer.h>
